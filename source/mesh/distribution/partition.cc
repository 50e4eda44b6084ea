#include "mesh/distribution/partition.h"

#include "mesh/face_table.h"

#include <deal.II/lac/sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

#include <algorithm>
#include <numeric>

namespace tertium {
namespace {

std::vector<unsigned int> partition_in_order(const std::vector<unsigned int> &weights, double total,
                                             unsigned int n_parts) {
  std::vector<unsigned int> parts;
  parts.reserve(weights.size());
  double before = 0;
  for (const unsigned int weight : weights) {
    parts.push_back(static_cast<unsigned int>((before + 0.5 * weight) / total * n_parts));
    before += weight;
  }
  return parts;
}

void connect_face_neighbours(const Mesh &mesh, dealii::SparsityPattern &graph) {
  const auto n_cells = static_cast<unsigned int>(mesh.cells.size());
  graph.reinit(n_cells, n_cells, 2 * mesh.dimension + 1);
  const FaceTable table(mesh);
  const std::vector<CellFace> &sides = table.sides();
  for (std::size_t i = 1; i < sides.size(); ++i)
    if (sides[i].key == sides[i - 1].key) {
      graph.add(sides[i].cell, sides[i - 1].cell);
      graph.add(sides[i - 1].cell, sides[i].cell);
    }
  graph.compress();
}

} // namespace

std::vector<unsigned int> partition_cells(const Mesh &mesh, std::vector<unsigned int> weights,
                                          unsigned int n_parts) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.);
  // METIS prints complaints when a part is worth only a few cells.
  if (n_parts == 1 || total < 4. * n_parts * *std::max_element(weights.begin(), weights.end()))
    return partition_in_order(weights, total, n_parts);

  // METIS adds weights up in 32 bits.
  constexpr double max_total = 1e9;
  if (total > max_total)
    for (unsigned int &weight : weights)
      weight = std::max(1U, static_cast<unsigned int>(weight * max_total / total));

  dealii::SparsityPattern graph;
  connect_face_neighbours(mesh, graph);
  std::vector<unsigned int> parts(mesh.cells.size());
  dealii::SparsityTools::partition(graph, weights, n_parts, parts);
  return parts;
}

} // namespace tertium
