#include "mesh/mesh_outline.h"

#include "base/no_index.h"

#include <boost/pending/disjoint_sets.hpp>

#include <map>
#include <numeric>

namespace tertium {
namespace {

/// A number for each cell, which those of one shape in the same regions share.
std::vector<unsigned int> kinds_of_cells(const Mesh &mesh) {
  std::vector<unsigned int> kinds;
  kinds.reserve(mesh.cells.size());
  for (const MeshCell &cell : mesh.cells)
    kinds.push_back(static_cast<unsigned int>(cell.shape));
  unsigned int n_kinds = *std::max_element(kinds.begin(), kinds.end()) + 1;
  for (const Region &region : mesh.regions) {
    const unsigned int first_new = n_kinds;
    std::map<unsigned int, unsigned int> within;
    for (const unsigned int cell : region.cells)
      if (kinds[cell] < first_new)
        kinds[cell] = within.try_emplace(kinds[cell], first_new + within.size()).first->second;
    n_kinds += within.size();
  }
  return kinds;
}

std::vector<unsigned int> pieces_of_cells(const Mesh &mesh) {
  const std::vector<unsigned int> kinds = kinds_of_cells(mesh);
  std::vector<std::size_t> by_kind(kinds.size());
  std::iota(by_kind.begin(), by_kind.end(), 0);
  std::stable_sort(by_kind.begin(), by_kind.end(),
                   [&](std::size_t a, std::size_t b) { return kinds[a] < kinds[b]; });
  boost::disjoint_sets_with_storage<> sets(kinds.size());
  std::vector<unsigned int> last_cells(mesh.nodes.size(), no_index);
  for (const std::size_t cell : by_kind)
    for (const unsigned int node : mesh.cells[cell].nodes)
      if (const std::size_t other = std::exchange(last_cells[node], cell);
          other != no_index && kinds[other] == kinds[cell])
        sets.union_set(cell, other);

  std::map<std::size_t, unsigned int> numbers;
  std::vector<unsigned int> pieces(kinds.size());
  for (std::size_t cell = 0; cell < pieces.size(); ++cell)
    pieces[cell] = numbers.try_emplace(sets.find_set(cell), numbers.size()).first->second;
  return pieces;
}

void find_neighbours(const WholeMesh &whole, std::vector<MeshPiece> &pieces) {
  std::vector<unsigned int> firsts(whole.mesh.nodes.size(), no_index);
  std::map<unsigned int, std::set<unsigned int>> at_shared_nodes;
  for (std::size_t cell = 0; cell < whole.pieces.size(); ++cell)
    for (const unsigned int node : whole.mesh.cells[cell].nodes)
      if (firsts[node] == no_index)
        firsts[node] = whole.pieces[cell];
      else if (firsts[node] != whole.pieces[cell])
        at_shared_nodes[node].insert({firsts[node], whole.pieces[cell]});
  for (const auto &[node, meeting] : at_shared_nodes)
    for (const unsigned int piece : meeting)
      pieces[piece].neighbours.insert(meeting.begin(), meeting.end());
  for (unsigned int piece = 0; piece < pieces.size(); ++piece)
    pieces[piece].neighbours.erase(piece);
}

} // namespace

void Extent::add(const Coordinates &point) {
  for (std::size_t d = 0; d < point.size(); ++d) {
    low[d] = std::min(low[d], point[d]);
    high[d] = std::max(high[d], point[d]);
  }
}

std::set<CellShape> MeshOutline::shapes() const {
  std::set<CellShape> all;
  for (const MeshPiece &piece : pieces)
    all.insert(piece.shape);
  return all;
}

bool MeshOutline::has_simplices() const {
  return std::any_of(pieces.begin(), pieces.end(),
                     [](const MeshPiece &piece) { return shape_table(piece.shape).is_simplex; });
}

std::vector<bool> MeshOutline::pieces_in(const std::vector<unsigned int> &chosen) const {
  std::vector<bool> is_in(pieces.size());
  for (const unsigned int region : chosen)
    for (const unsigned int piece : regions[region].pieces)
      is_in[piece] = true;
  return is_in;
}

MeshOutline WholeMesh::survey() {
  pieces = pieces_of_cells(mesh);
  MeshOutline outline;
  outline.dimension = mesh.dimension;
  outline.n_cells = mesh.cells.size();
  outline.origin = mesh.nodes.front();
  outline.extent = {outline.origin, outline.origin};
  for (const Coordinates &node : mesh.nodes)
    outline.extent.add(node);
  for (std::size_t index = 0; index < mesh.cells.size(); ++index) {
    const MeshCell &cell = mesh.cells[index];
    const Coordinates &first = mesh.nodes[cell.nodes.front()];
    if (pieces[index] == outline.pieces.size())
      outline.pieces.push_back({cell.shape, 0, first, {first, first}, {}});
    MeshPiece &piece = outline.pieces[pieces[index]];
    ++piece.n_cells;
    for (const unsigned int node : cell.nodes)
      piece.extent.add(mesh.nodes[node]);
    outline.is_quadratic =
        outline.is_quadratic || cell.nodes.size() > shape_table(cell.shape).n_vertices;
  }
  find_neighbours(*this, outline.pieces);

  for (const Region &region : mesh.regions) {
    std::set<unsigned int> own;
    for (const unsigned int cell : region.cells)
      own.insert(pieces[cell]);
    outline.regions.push_back(
        {region.name, region.number, {own.begin(), own.end()}, region.cells.size()});
  }
  for (const FaceGroup &group : mesh.face_groups)
    outline.face_groups.push_back({group.name, group.number});
  return outline;
}

} // namespace tertium
