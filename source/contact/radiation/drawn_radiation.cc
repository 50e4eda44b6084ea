#include "contact/radiation/drawn_radiation.h"

#include "contact/drawn/drawn_sides.h"

namespace tertium {

DrawnRadiation::DrawnRadiation(const DrawnMedium &drawn, const DiscreteSystem &system)
    : Radiation(system.space, drawn) {
  const DrawnGapSides sides(space, system.conditions, medium.index);
  for (const unsigned int index : drawn.cells) {
    const Cell &cell = space.cells[index];
    const CellPositions positions(space, cell);
    const ShapeTable &table = cell.element->gauss;
    for (unsigned int q = 0; q < table.size(); ++q)
      if (const auto gap = sides.at(positions.position(table, q))) {
        const double area = positions.geometry(table, q).volume / gap->shape.width;
        add({index, q, cell.owned, area, area / positions.depth(table, q), gap->shape.width}, *gap);
      }
  }
}

bool DrawnRadiation::linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) {
  for (const Exchange &exchange : exchanges)
    assemble(exchange, iterate.state, residual, &tangent);
  return true;
}

void DrawnRadiation::add_flows(const Vector &state, MediumForces &forces) const {
  Residual flows{Vector(space.partition), Vector(space.partition)};
  for (const Exchange &exchange : exchanges)
    assemble(exchange, state, flows, nullptr);
  forces.nodal += flows.value;
}

void DrawnRadiation::assemble(const Exchange &exchange, const Vector &state, Residual &residual,
                              TangentMatrix *tangent) const {
  const Cell &cell = space.cells[exchange.cell];
  const ShapeTable &table = cell.element->gauss;
  const unsigned int q = exchange.point;
  const Matrix3 inverse = CellPositions(space, cell).geometry(table, q).inverse_jacobian;
  const auto row = [&](unsigned int a) { return space.node(cell, a).dofs[temperature_field]; };
  const auto temperature = [&](unsigned int a) { return state.local_element(row(a)); };

  // θ⁴ is interpolated from the nodes, which makes it exact on any cells of a plane gap.
  std::array<Vector3, 27> gradients;
  Vector3 flux;
  for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
    for (unsigned int j = 0; j < space.dimension; ++j)
      gradients[a] += table.at(q, 1 + j)[a] * inverse[j];
    flux += (emitted(temperature(a)) - emitted(temperature(0))) * gradients[a];
  }
  const double factor = exchange.conductance * exchange.width * exchange.width * exchange.area;
  for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
    if (!space.owns(row(a)))
      continue;
    const double flow = factor * (flux * gradients[a]);
    residual.value.local_element(row(a)) += flow;
    residual.magnitude.local_element(row(a)) += std::abs(flow);
    for (unsigned int b = 0; b < cell.n_nodes() && tangent != nullptr; ++b)
      tangent->add(row(a), row(b),
                   factor * (gradients[a] * gradients[b]) *
                       steered_slope(exchange, temperature(b)));
  }
}

} // namespace tertium
