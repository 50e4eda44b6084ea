#include "contact/gap/gap_point.h"

namespace tertium {

GapPoint::GapPoint(const GapCell &cell)
    : cell(cell), dimension(cell.dimension), volume(cell.area * cell.height * cell.depth) {
  Matrix3 parts;
  parts[across] = cell.offset(dimension);
  parts[1] = cell.meshed.axes[0];
  parts[2] = cell.meshed.axes[1];
  gradients = transpose(invert(parts));
  Assert(volume > 0, dealii::ExcInternalError());
}

std::array<double, 4> GapPoint::weights_of(const GapCell::Link &link) const {
  std::array<double, 4> weights{link.apex - link.base, link.axes[0], link.axes[1]};
  weights[centre()] = link.base;
  return weights;
}

GapPoint::Values GapPoint::shape_in(const Positions &positions) const {
  const GapCell::Shape shape = cell.shape(positions);
  Vector3 across_cell;
  for (const GapCell::Link &link : cell.links)
    across_cell += (link.apex - link.base) * (positions[link.node] - positions[cell.node]);
  const std::array<Vector3, 3> changes{across_cell - cell.offset(dimension),
                                       shape.axes[0] - cell.meshed.axes[0],
                                       shape.axes[1] - cell.meshed.axes[1]};
  Values variables{};
  for (unsigned int part = 0; part < dimension; ++part)
    for (unsigned int i = 0; i < dimension; ++i)
      variables[displacement(part, i)] = changes[part][i];
  return variables;
}

Vector3 GapPoint::vector_of(const Values &values, unsigned int part) const {
  Vector3 vector;
  for (unsigned int i = 0; i < dimension; ++i)
    vector[i] = values[displacement(part, i)];
  return vector;
}

Matrix3 GapPoint::displacement_gradient(const Values &variables) const {
  Matrix3 gradient;
  for (unsigned int part = 0; part < dimension; ++part)
    gradient += outer_product(vector_of(variables, part), gradients[part]);
  return gradient;
}

GapPoint::Values GapPoint::forces_of(const Matrix3 &stress) const {
  Values forces{};
  for (unsigned int part = 0; part < dimension; ++part)
    for (unsigned int i = 0; i < dimension; ++i)
      forces[displacement(part, i)] = volume * (stress[i] * gradients[part]);
  return forces;
}

void GapPoint::add_stiffness(const dealii::Tensor<4, 3> &tangent,
                             Couplings::Stiffness &stiffness) const {
  for (unsigned int part = 0; part < dimension; ++part) {
    const dealii::Tensor<3, 3> by_part = tangent * gradients[part];
    for (unsigned int other = 0; other < dimension; ++other)
      for (unsigned int i = 0; i < dimension; ++i) {
        const Vector3 row = volume * (gradients[other] * by_part[i]);
        for (unsigned int j = 0; j < dimension; ++j)
          stiffness[displacement(other, i)][displacement(part, j)] += row[j];
      }
  }
}

} // namespace tertium
