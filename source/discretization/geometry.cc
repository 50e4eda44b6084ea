#include "discretization/geometry.h"

namespace tertium {

CellPositions::CellPositions(const Space &space, const Cell &cell, const double *state)
    : element(*cell.element), origin(space.node(cell, 0).position) {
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
  return {transpose(map.inverse_transpose), table.weights[point] * map.J};
}

Vector3 CellPositions::area(const ReferenceFace &face, unsigned int point) const {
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

} // namespace tertium
