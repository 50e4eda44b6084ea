#include "mesh/cell_geometry.h"

#include <cmath>
#include <sstream>

namespace tertium {

Coordinates cross(const Coordinates &a, const Coordinates &b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

double dot(const Coordinates &a, const Coordinates &b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

double length(const Coordinates &a) {
  return std::sqrt(dot(a, a));
}

double determinant(const Tangents &tangents) {
  return dot(cross(tangents[0], tangents[1]), tangents[2]);
}

CellGeometry::CellGeometry(const Mesh &mesh, const MeshCell &cell)
    : shape(cell.shape), table(shape_table(shape)), n_nodes(cell.nodes.size()),
      origin(mesh.nodes[cell.nodes[0]]) {
  for (std::size_t n = 0; n < n_nodes; ++n)
    for (unsigned int d = 0; d < table.dimension; ++d)
      offsets[n][d] = mesh.nodes[cell.nodes[n]][d] - origin[d];
}

Tangents CellGeometry::tangents(const ShapeValues &basis) const {
  Tangents result{};
  for (std::size_t n = 0; n < n_nodes; ++n)
    for (unsigned int axis = 0; axis < 3; ++axis)
      for (unsigned int d = 0; d < 3; ++d)
        result[axis][d] += basis.gradients[n][axis] * offsets[n][d];
  if (table.dimension == 2)
    result[2] = {0, 0, 1};
  return result;
}

Coordinates CellGeometry::offset(const ShapeValues &basis) const {
  Coordinates sum{};
  for (std::size_t n = 0; n < n_nodes; ++n)
    for (unsigned int d = 0; d < 3; ++d)
      sum[d] += basis.values[n] * offsets[n][d];
  return sum;
}

Coordinates CellGeometry::position(const ShapeValues &basis) const {
  const Coordinates shift = offset(basis);
  return {origin[0] + shift[0], origin[1] + shift[1], origin[2] + shift[2]};
}

Coordinates CellGeometry::reference_point(const Coordinates &point) const {
  // Newton converges only linearly towards a corner of 180 degrees, hence the many iterations.
  constexpr unsigned int max_iterations = 50;
  constexpr double last_step = 1e-9;
  Coordinates reference = table.centre();
  for (unsigned int iteration = 0; iteration < max_iterations; ++iteration) {
    const ShapeValues basis(shape, table.n_vertices, reference);
    const Tangents axes = tangents(basis);
    const double volume = determinant(axes);
    if (volume == 0)
      break;
    Coordinates miss = offset(basis);
    for (unsigned int d = 0; d < table.dimension; ++d)
      miss[d] -= point[d] - origin[d];
    Coordinates step{};
    for (unsigned int d = 0; d < table.dimension; ++d) {
      step[d] = dot(miss, cross(axes[(d + 1) % 3], axes[(d + 2) % 3])) / volume;
      reference[d] -= step[d];
    }
    if (table.is_simplex || length(step) < last_step)
      break;
  }
  return reference;
}

Coordinates CellGeometry::bulge(const Coordinates &reference) const {
  const Coordinates curved = offset(ShapeValues(shape, n_nodes, reference));
  const Coordinates straight = offset(ShapeValues(shape, table.n_vertices, reference));
  return {curved[0] - straight[0], curved[1] - straight[1], curved[2] - straight[2]};
}

bool CellGeometry::is_curved() const {
  const double rounding = 1e-14 * (length(origin) + length(offsets[table.n_vertices - 1]));
  for (std::size_t n = table.n_vertices; n < n_nodes; ++n) {
    const LocalNodes &parents = table.node_parents[n];
    Coordinates miss = offsets[n];
    for (const unsigned int parent : parents)
      for (unsigned int d = 0; d < 3; ++d)
        miss[d] -= offsets[parent][d] / static_cast<double>(parents.size());
    if (length(miss) > rounding)
      return true;
  }
  return false;
}

std::string point_text(const Coordinates &point, unsigned int dimension) {
  const double roundoff = 1e-12 * std::hypot(point[0], point[1], point[2]);
  std::ostringstream text;
  text.precision(9);
  for (unsigned int d = 0; d < dimension; ++d)
    text << (d == 0 ? "(" : ", ") << (std::abs(point[d]) < roundoff ? 0 : point[d]);
  return text.str() + ')';
}

std::string cell_text(const Mesh &mesh, const MeshCell &cell) {
  const ShapeFacts &table = shape_table(cell.shape);
  const ShapeValues centre(cell.shape, table.n_vertices, table.centre());
  return "the " + table.name + " at " +
         point_text(CellGeometry(mesh, cell).position(centre), table.dimension);
}

} // namespace tertium
