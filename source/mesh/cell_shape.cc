#include "mesh/cell_shape.h"

#include "mesh/mesh_tools.h"

#include <algorithm>
#include <stdexcept>

namespace tertium {
namespace {

Coordinates reference_vertex(const ShapeFacts &table, unsigned int vertex) {
  Coordinates point{};
  for (unsigned int d = 0; d < table.dimension; ++d)
    point[d] = table.is_simplex ? (vertex == d + 1 ? 1 : 0) : (vertex >> d) & 1U;
  return point;
}

ShapeFacts make_shape_table(const char *name, const char *plural, unsigned int dimension,
                            unsigned int n_vertices, const std::vector<LocalNodes> &higher_nodes,
                            const std::vector<LocalNodes> &faces) {
  ShapeFacts table{name, plural, dimension, n_vertices, n_vertices == dimension + 1,
                   {},   faces,  {},        {}};
  for (unsigned int v = 0; v < n_vertices; ++v) {
    table.node_parents.push_back({v});
    table.node_points.push_back(reference_vertex(table, v));
  }
  for (const LocalNodes &parents : higher_nodes) {
    table.node_parents.push_back(parents);
    table.node_points.push_back(table.centre_of(parents));
  }
  for (const Coordinates &point : table.node_points)
    table.mirrored.push_back(table.node_at({point[1], point[0], point[2]}));
  return table;
}

struct ValueAndSlope {
  double value;
  double slope;
};

ValueAndSlope lagrange_1d(bool quadratic, double node, double x) {
  if (!quadratic)
    return node == 0 ? ValueAndSlope{1 - x, -1} : ValueAndSlope{x, 1};
  if (node == 0)
    return {(1 - x) * (1 - 2 * x), 4 * x - 3};
  if (node == 1)
    return {x * (2 * x - 1), 4 * x - 1};
  return {4 * x * (1 - x), 4 - 8 * x};
}

void evaluate_box_basis(const ShapeFacts &table, std::size_t n_nodes, const Coordinates &point,
                        ShapeValues &basis) {
  for (std::size_t n = 0; n < n_nodes; ++n) {
    std::array<ValueAndSlope, 3> factor{{{1, 0}, {1, 0}, {1, 0}}};
    for (unsigned int d = 0; d < table.dimension; ++d)
      factor[d] = lagrange_1d(n_nodes > table.n_vertices, table.node_points[n][d], point[d]);
    const auto &[x, y, z] = factor;
    basis.values[n] = x.value * y.value * z.value;
    basis.gradients[n] = {x.slope * y.value * z.value, x.value * y.slope * z.value,
                          x.value * y.value * z.slope};
  }
}

void evaluate_simplex_basis(const ShapeFacts &table, std::size_t n_nodes, const Coordinates &point,
                            ShapeValues &basis) {
  std::array<double, 4> barycentric{1};
  std::array<Coordinates, 4> slope{};
  for (unsigned int d = 0; d < table.dimension; ++d) {
    barycentric[0] -= point[d];
    barycentric[d + 1] = point[d];
    slope[0][d] = -1;
    slope[d + 1][d] = 1;
  }
  for (std::size_t n = 0; n < n_nodes; ++n) {
    const unsigned int a = table.node_parents[n].front();
    const unsigned int b = table.node_parents[n].back();
    if (n_nodes == table.n_vertices) {
      basis.values[n] = barycentric[a];
      basis.gradients[n] = slope[a];
      continue;
    }
    const double factor = a == b ? 2 : 4;
    const double linear = a == b ? 1 : 0;
    basis.values[n] = barycentric[a] * (factor * barycentric[b] - linear);
    for (unsigned int d = 0; d < table.dimension; ++d)
      basis.gradients[n][d] =
          slope[a][d] * (factor * barycentric[b] - linear) + factor * barycentric[a] * slope[b][d];
  }
}

} // namespace

unsigned int ShapeFacts::node_at(const Coordinates &point) const {
  // Node coordinates are 0, 1/2 or 1, so they compare exactly.
  const auto found = std::find(node_points.begin(), node_points.end(), point);
  if (found == node_points.end())
    throw std::logic_error("A " + name + " has no node at this reference point.");
  return static_cast<unsigned int>(found - node_points.begin());
}

Coordinates ShapeFacts::centre_of(const LocalNodes &nodes) const {
  Coordinates mean{};
  for (const unsigned int node : nodes)
    for (unsigned int d = 0; d < dimension; ++d)
      mean[d] += node_points[node][d] / static_cast<double>(nodes.size());
  return mean;
}

Coordinates ShapeFacts::centre() const {
  const double x = is_simplex ? 1. / n_vertices : 0.5;
  return {x, x, dimension == 3 ? x : 0};
}

const ShapeFacts &shape_table(CellShape shape) {
  // clang-format off
  static const std::array<ShapeFacts, 4> tables{
      make_shape_table("triangle", "triangles", 2, 3,
                       {{0, 1}, {1, 2}, {2, 0}},
                       {{0, 1}, {1, 2}, {2, 0}}),
      make_shape_table("quadrilateral", "quadrilaterals", 2, 4,
                       {{0, 2}, {1, 3}, {0, 1}, {2, 3}, {0, 1, 2, 3}},
                       {{0, 1}, {1, 3}, {3, 2}, {2, 0}}),
      make_shape_table("tetrahedron", "tetrahedra", 3, 4,
                       {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
                       {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}),
      make_shape_table("hexahedron", "hexahedra", 3, 8,
                       {{0, 2}, {1, 3}, {0, 1}, {2, 3}, {4, 6}, {5, 7}, {4, 5}, {6, 7},
                        {0, 4}, {1, 5}, {2, 6}, {3, 7},
                        {0, 2, 4, 6}, {1, 3, 5, 7}, {0, 1, 4, 5}, {2, 3, 6, 7},
                        {0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 2, 3, 4, 5, 6, 7}},
                       {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                        {1, 3, 7, 5}, {3, 2, 6, 7}, {2, 0, 4, 6}})};
  // clang-format on
  return tables[static_cast<std::size_t>(shape)];
}

ShapeValues::ShapeValues(CellShape shape, std::size_t n_nodes, const Coordinates &point) {
  const ShapeFacts &table = shape_table(shape);
  if (table.is_simplex)
    evaluate_simplex_basis(table, n_nodes, point, *this);
  else
    evaluate_box_basis(table, n_nodes, point, *this);
}

unsigned int vertex_count(CellShape shape) {
  return shape_table(shape).n_vertices;
}

bool has_simplices(const Mesh &mesh) {
  return std::any_of(mesh.cells.begin(), mesh.cells.end(),
                     [](const MeshCell &cell) { return shape_table(cell.shape).is_simplex; });
}

} // namespace tertium
