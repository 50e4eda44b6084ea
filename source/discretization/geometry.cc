#include "discretization/geometry.h"

namespace tertium {

CellPositions::CellPositions(const Space &space, const Cell &cell, const double *state)
    : model(space.model), element(*cell.element), thickness(model.domains[cell.domain].thickness),
      origin(space.node(cell, 0).position) {
  for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
    const Node &node = space.node(cell, a);
    offsets[a] = node.position - origin;
    if (state != nullptr)
      for (unsigned int i = 0; i < space.dimension; ++i)
        offsets[a][i] += state[space.dof(node, i)];
  }
}

Vector3 CellPositions::combine(const double *weights) const {
  Vector3 sum;
  for (unsigned int a = 0; a < element.nodes.size(); ++a)
    sum += weights[a] * offsets[a];
  return sum;
}

Point3 CellPositions::position(const ShapeTable &table, unsigned int point) const {
  return origin + combine(table.at(point, 0));
}

Matrix3 CellPositions::jacobian(const ShapeTable &table, unsigned int point) const {
  Matrix3 columns = identity_matrix();
  for (unsigned int j = 0; j < element.dimension; ++j)
    columns[j] = combine(table.at(point, 1 + j));
  return transpose(columns);
}

PointGeometry CellPositions::geometry(const ShapeTable &table, unsigned int point) const {
  const Deformation map(jacobian(table, point));
  PointGeometry result{
      transpose(map.inverse_transpose), table.weights[point] * map.J * thickness, {}};
  if (!model.is_axisymmetric())
    return result;

  const double radius = position(table, point)[0];
  result.hoop = radius > model.axis_tolerance() ? HoopFactors{1 / radius, 0} : HoopFactors{0, 1};
  double centre = origin[0];
  for (unsigned int v = 0; v < element.n_vertices; ++v)
    centre += offsets[v][0] / element.n_vertices;
  result.volume *=
      model.depth_at(std::max(radius + table.inset * (centre - radius), model.axis_tolerance()));
  return result;
}

Vector3 CellPositions::section(const ReferenceFace &face, unsigned int point) const {
  const Matrix3 map = jacobian(face.quadrature, point);
  return face.quadrature.weights[point] *
         cross_product_3d(map * face.tangents[0], map * face.tangents[1]);
}

double value_at(const Space &space, const Cell &cell, const ShapeTable &table, unsigned int point,
                const double *state, unsigned int component) {
  const double *shapes = table.at(point, 0);
  const double first = state[space.dof(space.node(cell, 0), component)];
  double change = 0;
  for (unsigned int a = 1; a < cell.n_nodes(); ++a)
    change += shapes[a] * (state[space.dof(space.node(cell, a), component)] - first);
  return first + change;
}

Vector3 vector_at(const Space &space, const Node &node, const Vector &values) {
  Vector3 vector;
  for (unsigned int i = 0; i < space.dimension; ++i)
    vector[i] = values.local_element(space.dof(node, i));
  return vector;
}

void set_vector_at(const Space &space, const Node &node, const Vector3 &vector, Vector &values) {
  for (unsigned int i = 0; i < space.dimension; ++i)
    values.local_element(space.dof(node, i)) = vector[i];
}

} // namespace tertium
