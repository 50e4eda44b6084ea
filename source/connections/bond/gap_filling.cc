#include "connections/bond/gap_filling.h"

#include "base/parallel/directory.h"
#include "discretization/relations/hanging_nodes.h"

namespace tertium {
namespace {

/// A narrower gap, over the size of its face, is left to the relations to bridge.
constexpr double least_filled_gap = 1e-4;

/// A cell gives up this share of its depth at the most.
constexpr double most_thinning = 0.5;

/// By the unknown of θ at each vertex that moves.
std::map<GlobalDof, Vector3> find_moves(const BondSurfaces &surfaces, const Bond &bond) {
  const Skin &skin = surfaces.skin();
  std::map<unsigned int, double> areas;
  for (const SkinFace &face : skin.faces)
    areas[face.surface] += face.area;
  const std::vector<bool> is_first = surfaces.faces_in(bond.sides[0]);
  const auto order_of = [&](unsigned int face) {
    const unsigned int surface = skin.faces[face].surface;
    return std::tuple(bond.moves_first_side && !is_first[face], static_cast<float>(areas[surface]),
                      surface);
  };

  // By node and surface: the integral of the move, and the area.
  std::map<std::pair<unsigned int, unsigned int>, std::pair<Vector3, double>> sums;
  for (const MortarPair &pair : surfaces.pairs_of(bond, {})) {
    const SkinFace &face = skin.faces[pair.face];
    const double gap = std::max(pair.gap / pair.area, -most_thinning * face.depth);
    for (unsigned int v = 0; v < face.n_vertices && order_of(pair.face) < order_of(pair.opposite);
         ++v) {
      auto &[move, area] = sums[{face.nodes[v], face.surface}];
      move += gap * pair.normal;
      area += pair.area;
    }
  }
  std::map<GlobalDof, Vector3> moves;
  const Model &model = surfaces.space.model;
  for (const auto &[key, sum] : sums) {
    const unsigned int node = key.first;
    Vector3 move = sum.first / sum.second;
    if (model.is_axisymmetric() && skin.nodes[node][0] <= model.axis_tolerance())
      move[0] = 0;
    if (move.norm() > least_filled_gap * skin.faces[skin.faces_at[node].front()].size)
      moves[surfaces.dofs[node].temperature] += move;
  }
  return moves;
}

} // namespace

void fill_gaps(const BondSurfaces &surfaces, const Bond &bond, Space &space) {
  const std::map<GlobalDof, Vector3> all = find_moves(surfaces, bond);
  if (from_first_rank(space.communicator, all.empty()))
    return;
  std::vector<std::uint64_t> nodes;
  nodes.reserve(space.nodes.size());
  for (const Node &node : space.nodes)
    nodes.push_back(dofs_of(space, node).temperature);
  Positions moves(nodes.size());
  for (const auto &[node, move] :
       Directory(space.communicator, nodes).deliver(Letters<Vector3>(all.begin(), all.end())))
    moves[node] = move;

  // The other nodes of a cell follow its vertices, which keeps a quadratic one regular.
  Positions of_nodes(space.nodes.size());
  for (const Cell &cell : space.cells)
    for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
      Vector3 &move = of_nodes[space.node_index(cell, a)] = Vector3();
      for (unsigned int v = 0; v < cell.element->n_vertices; ++v)

        move += cell.element->vertex_weight(v, cell.element->nodes[a]) *
                moves[space.node_index(cell, v)];
    }
  for (std::size_t node = 0; node < of_nodes.size(); ++node)
    space.nodes[node].position += of_nodes[node];
  place_hanging_nodes(space);
}

} // namespace tertium
