#include "mesh/distribution/mesh_share.h"

#include "base/sort_uniquely.h"
#include "mesh/face_table.h"

#include <deal.II/base/types.h>

#include <boost/container/flat_set.hpp>
#include <boost/container/small_vector.hpp>

#include <numeric>
#include <unordered_map>

namespace tertium {
namespace {

/// With the nodes in the order in which the @p cells name them.
Mesh part_of(const Mesh &whole, const std::vector<unsigned int> &cells) {
  Mesh part;
  part.dimension = whole.dimension;
  part.cells.reserve(cells.size());
  std::unordered_map<unsigned int, unsigned int> numbers;
  for (const unsigned int cell : cells)
    for (unsigned int &node : part.cells.emplace_back(whole.cells[cell]).nodes) {
      const auto [entry, is_new] = numbers.try_emplace(node, numbers.size());
      if (is_new)
        part.nodes.push_back(whole.nodes[node]);
      node = entry->second;
    }
  return part;
}

} // namespace

SourceCells SourceCells::of(const Mesh &mesh, const std::vector<CellTags> &tags) {
  SourceCells all{{mesh.dimension, mesh.nodes, mesh.cells, {}, {}},
                  std::vector<unsigned int>(mesh.cells.size()),
                  tags,
                  {}};
  std::iota(all.indices.begin(), all.indices.end(), 0);
  const FaceTable table = FaceTable::for_groups(mesh);
  for (unsigned int group = 0; group < mesh.face_groups.size(); ++group)
    for (const std::vector<unsigned int> &face : mesh.face_groups[group].faces)
      for (auto [side, end] = table.find(face); side != end; ++side)
        all.memberships.push_back({side->cell, group, side->face});
  std::stable_sort(all.memberships.begin(), all.memberships.end(),
                   [](const Membership &a, const Membership &b) { return a.cell < b.cell; });
  return all;
}

SourceCells SourceCells::at(const std::vector<unsigned int> &places) const {
  SourceCells some{part_of(mesh, places), {}, {}, {}};
  auto entry = memberships.begin();
  for (unsigned int own = 0; own < places.size(); ++own) {
    const unsigned int cell = places[own];
    some.indices.push_back(indices[cell]);
    some.tags.push_back(tags[cell]);
    entry = std::partition_point(entry, memberships.end(),
                                 [cell](const Membership &other) { return other.cell < cell; });
    for (; entry != memberships.end() && entry->cell == cell; ++entry)
      some.memberships.push_back({own, entry->group, entry->face});
  }
  return some;
}

unsigned int SourceCells::find(unsigned int index) const {
  return std::lower_bound(indices.begin(), indices.end(), index) - indices.begin();
}

MeshSplitter::MeshSplitter(const SourceCells &sources, const Mesh &fine, unsigned int refinements,
                           const std::vector<unsigned int> &owners, unsigned int n_ranks)
    : sources(sources), fine(fine), refinements(refinements), owners(owners), relevant(n_ranks) {
  using Ranks = boost::container::small_flat_set<unsigned int, 4>;
  std::vector<Ranks> at_nodes(fine.nodes.size());
  for (std::size_t cell = 0; cell < owners.size(); ++cell)
    for (const unsigned int node : fine.cells[cell].nodes)
      at_nodes[node].insert(owners[cell]);
  for (unsigned int cell = 0; cell < owners.size(); ++cell)
    for (const unsigned int node : fine.cells[cell].nodes)
      for (const unsigned int rank : at_nodes[node])
        if (relevant[rank].empty() || relevant[rank].back() != cell)
          relevant[rank].push_back(cell);
}

MeshShare MeshSplitter::share_of(unsigned int rank) const {
  // deal.II would give a rank without cells a dummy box, and so a mix of cell shapes.
  const bool is_idle = relevant[rank].empty();
  MeshShare share;
  share.paths = is_idle ? std::vector{0U} : relevant[rank];
  share.fine = part_of(fine, share.paths);
  std::vector<unsigned int> roots;
  for (const unsigned int path : share.paths) {
    share.owners.push_back(is_idle ? dealii::numbers::artificial_subdomain_id : owners[path]);
    roots.push_back(path >> (fine.dimension * refinements));
  }
  sort_uniquely(roots);
  share.sources = sources.at(roots);
  return share;
}

} // namespace tertium
