#include "discretization/node_numbers.h"

#include "base/parallel/collective.h"
#include "base/parallel/hand_out.h"
#include "base/sort_uniquely.h"
#include "discretization/space.h"
#include "mesh/mesh_archive.h"

namespace tertium {
namespace {

/// The elements that this rank's @p roots lie in, which are rising indices of the mesh's cells.
FileNumbering own_numbering(const Space &space, const std::vector<unsigned int> &roots) {
  const auto asked = dealii::Utilities::MPI::gather(space.communicator, roots);
  return hand_out(space.communicator, [&](unsigned int rank) {
    const FileNumbering &whole = space.model.numbering;
    FileNumbering part;
    for (const unsigned int root : asked[rank])
      for (const unsigned int node :
           part.elements.emplace_back(whole.elements[whole.cell_elements[root]]).nodes)
        part.nodes.emplace(node, whole.nodes.at(node));
    return part;
  });
}

/// The place in an element of the node at a @p position, or no_index.
unsigned int node_of_element(const ElementMap &map, const Point3 &position) {
  // A cell counts as straight if its nodes are off by far less.
  constexpr double same_place = 1e-3;
  const auto distance = [&](const Coordinates &from, const Point3 &to) {
    return point_at(from).distance(to);
  };
  const auto nearest =
      std::min_element(map.nodes.begin(), map.nodes.end(), [&](const auto &a, const auto &b) {
        return distance(a, position) < distance(b, position);
      });
  double spacing = std::numeric_limits<double>::infinity();
  for (const Coordinates &other : map.nodes)
    if (other != *nearest)
      spacing = std::min(spacing, distance(other, point_at(*nearest)));
  return distance(*nearest, position) < same_place * spacing ? nearest - map.nodes.begin()
                                                             : no_index;
}

std::vector<std::pair<unsigned int, double>>
parents_in(const FileNumbering::Element &element, const ElementMap &map, const Point3 &position) {
  constexpr double least_weight = 1e-4;
  std::vector<std::pair<unsigned int, double>> parents;
  const auto reference = map.reference_of({position[0], position[1], position[2]});
  const std::vector<double> weights = reference ? map.weights(*reference) : std::vector<double>();
  double sum = 0;
  for (std::size_t a = 0; a < weights.size(); ++a)
    if (std::abs(weights[a]) > least_weight)
      sum += parents.emplace_back(element.nodes[a], weights[a]).second;
  for (auto &parent : parents)
    parent.second /= sum;
  return parents;
}

} // namespace

NodeNumbers::NodeNumbers(const Space &space) {
  const Model &model = space.model;
  if (from_first_rank(space.communicator, model.numbering.empty()))
    return;
  const auto root_of = [&](const Cell &cell) -> unsigned int {
    return cell.global_index >> (space.dimension * model.refinements);
  };
  std::vector<unsigned int> roots;
  for (const Cell &cell : space.cells)
    roots.push_back(root_of(cell));
  sort_uniquely(roots);
  const FileNumbering own = own_numbering(space, roots);
  const bool wants_parents = std::any_of(model.boundaries.begin(), model.boundaries.end(),
                                         std::mem_fn(&Place::is_on_nodes));

  of_nodes.assign(space.nodes.size(), no_index);
  for (const Cell &cell : space.cells) {
    const FileNumbering::Element &element =
        own.elements[std::lower_bound(roots.begin(), roots.end(), root_of(cell)) - roots.begin()];
    of_cells.push_back(element.number);
    const ElementMap map = own.map_of(element);
    for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
      const unsigned int index = space.node_index(cell, a);
      if (of_nodes[index] != no_index)
        continue;
      const Node &node = space.nodes[index];
      if (const unsigned int place = node_of_element(map, node.position); place != no_index) {
        of_nodes[index] = element.nodes[place];
        parents.erase(index);
      } else if (wants_parents && space.owns(node) && parents.count(index) == 0) {
        parents[index] = parents_in(element, map, node.position);
      }
    }
  }
}

std::map<unsigned int, NumberedNode> find_numbered(const Space &space,
                                                   const std::vector<unsigned int> &numbers) {
  struct Found {
    unsigned int number;
    std::uint64_t key;
    NumberedNode node;
  };
  const std::vector<std::uint64_t> keys = space.node_keys();
  std::vector<Found> found;
  for (std::size_t index = 0; index < space.numbers.of_nodes.size(); ++index)
    if (const Node &node = space.nodes[index];
        space.owns(node) &&
        std::binary_search(numbers.begin(), numbers.end(), space.numbers.of_nodes[index]))
      found.push_back({space.numbers.of_nodes[index],
                       keys[index],
                       {space.global_dof(node, 0),
                        space.global_dof(node, space.dimension),
                        {node.position[0], node.position[1], node.position[2]}}});
  found = gather_items(space.communicator, found, true);
  std::sort(found.begin(), found.end(),
            [](const Found &a, const Found &b) { return a.key < b.key; });
  std::map<unsigned int, NumberedNode> nodes;
  for (const Found &entry : found)
    nodes.emplace(entry.number, entry.node);
  return nodes;
}

} // namespace tertium
