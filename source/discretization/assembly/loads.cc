#include "discretization/assembly/loads.h"

#include "material/term_writer.h"

#include <boost/container/static_vector.hpp>

namespace tertium {

Loads::Loads(const Space &space, const Conditions &conditions)
    : space(space), conditions(conditions), fixed(space.partition) {}

double Loads::value(const Load &load, const Point3 &point) const {
  return load.ramped(point, instant.time, instant.shortfall);
}

double Loads::cavity_pressure(const Domain &domain, const Point3 &point) const {
  return value(domain.cavity_pressure, point);
}

Loads::Sink Loads::sink_into(Vector &load) const {
  return [this, &load](const Node &node, unsigned int component, double share) {
    if (space.owns(node))
      load.local_element(space.dof(node, component)) += share;
  };
}

void Loads::set_instant(const Instant &new_instant) {
  instant = new_instant;
  fixed = 0;
  const Sink sink = sink_into(fixed);
  for (const Cell &cell : space.cells)
    add_volume_loads(cell, sink);
  for (unsigned int boundary = 0; boundary < conditions.selections.size(); ++boundary)
    add_fixed_fluxes(boundary, sink);
}

void Loads::assemble(const double *state, Vector &load, TangentMatrix *tangent) const {
  std::copy(fixed.begin(), fixed.end(), load.begin());
  const Sink sink = sink_into(load);
  for (unsigned int boundary = 0; boundary < conditions.selections.size(); ++boundary)
    add_following_loads(boundary, state, sink, tangent);
  CellKernel kernel(space);
  for (unsigned int cell = 0; cell < space.cells.size(); ++cell)
    if (space.model.domains[space.cells[cell].domain].cavity_pressure)
      add_cavity_pressure(cell, state, kernel, sink, tangent);
}

Resultant Loads::applied(unsigned int boundary, const double *state) const {
  Resultant total{};
  const Sink sink = [&](const Node &node, unsigned int component, double share) {
    total[component] += space.owns(node) ? share : 0;
  };
  add_fixed_fluxes(boundary, sink);
  add_following_loads(boundary, state, sink, nullptr);
  return total;
}

void Loads::add_volume_loads(const Cell &cell, const Sink &sink) const {
  const Domain &domain = space.model.domains[cell.domain];
  const ShapeTable &table = cell.element->gauss;
  for (unsigned int c = 0; c <= space.dimension; ++c) {
    const Load &load = c < space.dimension ? domain.body_force[c] : domain.heat_source;
    if (!load)
      continue;
    const CellPositions positions(space, cell);
    for (unsigned int q = 0; q < table.size(); ++q) {
      const double amount =
          value(load, positions.position(table, q)) * positions.geometry(table, q).volume;
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        sink(space.node(cell, a), c, amount * table.at(q, 0)[a]);
    }
  }
}

void Loads::add_fixed_fluxes(unsigned int boundary, const Sink &sink) const {
  const Selection &selection = conditions.selections[boundary];
  for (unsigned int c = 0; c <= space.dimension; ++c) {
    // Coupled nodes share whatever force one of them gets.
    if (const unsigned int node = selection.first_node; node != no_index && c < space.dimension)
      sink(space.nodes[node], c,
           value(space.model.boundaries[boundary].force[c], space.nodes[node].position));
    const Load &load = space.model.boundaries[boundary].flux[c];
    if (!load)
      continue;
    for (const unsigned int index : selection.faces) {
      const Cell &cell = space.cells[space.faces[index].cell];
      const ReferenceFace &face = space.reference(space.faces[index]);
      const CellPositions positions(space, cell);
      for (unsigned int q = 0; q < face.quadrature.size(); ++q) {
        const double amount =
            value(load, positions.position(face.quadrature, q)) * positions.area(face, q).norm();
        for (const unsigned int a : face.nodes)
          sink(space.node(cell, a), c, amount * face.quadrature.at(q, 0)[a]);
      }
    }
  }
}

void Loads::add_following_loads(unsigned int index, const double *state, const Sink &sink,
                                TangentMatrix *tangent) const {
  const Boundary &boundary = space.model.boundaries[index];
  for (const unsigned int face : conditions.selections[index].faces) {
    if (boundary.pressure)
      add_pressure(boundary, space.faces[face], state, sink, tangent);
    if (boundary.convection || boundary.emissivity > 0)
      add_heat_loss(boundary, space.faces[face], state, sink, tangent);
  }
}

void Loads::add_pressure(const Boundary &boundary, const Face &face, const double *state,
                         const Sink &sink, TangentMatrix *tangent) const {
  const Cell &cell = space.cells[face.cell];
  const ReferenceFace &reference = space.reference(face);
  const ShapeTable &table = reference.quadrature;
  const CellPositions undeformed(space, cell);
  const CellPositions deformed(space, cell, state);
  for (unsigned int q = 0; q < table.size(); ++q) {
    const double pressure = value(boundary.pressure, undeformed.position(table, q));
    const Vector3 force = -pressure * deformed.area(reference, q);
    for (const unsigned int a : reference.nodes)
      for (unsigned int i = 0; i < space.dimension; ++i)
        sink(space.node(cell, a), i, table.at(q, 0)[a] * force[i]);
    if (tangent == nullptr)
      continue;

    const Matrix3 map = deformed.jacobian(table, q);
    const auto &[first, second] = reference.tangents;
    for (const unsigned int b : reference.nodes) {
      Vector3 gradient;
      for (unsigned int j = 0; j < space.dimension; ++j)
        gradient[j] = table.at(q, 1 + j)[b];
      const Vector3 lever = pressure * table.weights[q] * deformed.depth(table, q) *
                            (map * ((gradient * first) * second - (gradient * second) * first));
      for (unsigned int k = 0; k < space.dimension; ++k) {
        Vector3 change = cross_product_3d(identity_matrix()[k], lever);
        if (k == 0 && space.model.is_axisymmetric())
          change +=
              pressure * space.model.depth_at(table.at(q, 0)[b]) * deformed.section(reference, q);
        for (const unsigned int a : reference.nodes)
          for (unsigned int i = 0; i < space.dimension; ++i)
            tangent->add(space.dof(space.node(cell, a), i), space.dof(space.node(cell, b), k),
                         table.at(q, 0)[a] * change[i]);
      }
    }
  }
}

void Loads::add_heat_loss(const Boundary &boundary, const Face &face, const double *state,
                          const Sink &sink, TangentMatrix *tangent) const {
  const Cell &cell = space.cells[face.cell];
  const ReferenceFace &reference = space.reference(face);
  const ShapeTable &table = reference.quadrature;
  const CellPositions positions(space, cell);
  const unsigned int theta = space.dimension;
  const double radiation = boundary.emissivity * space.model.stefan_boltzmann;
  for (unsigned int q = 0; q < table.size(); ++q) {
    const Point3 point = positions.position(table, q);
    const double area = positions.area(reference, q).norm();
    const double h = boundary.convection.at(point, instant.time);
    if (h < 0)
      throw InputError(boundary.convection.where, "'Convection coefficient' is negative at " +
                                                      point_text(point, space.dimension) +
                                                      ". It must be 0 or more.");
    const double surface =
        value_at(space, cell, table, q, state, theta) - space.model.absolute_zero;
    const double ambient =
        boundary.ambient_temperature.at(point, instant.time) - space.model.absolute_zero;

    // The odd extension of θ⁴ keeps the law monotone if an iterate dips below absolute zero.
    const double cube = std::pow(std::abs(surface), 3);
    const double loss =
        h * (surface - ambient) + radiation * (cube * surface - std::pow(ambient, 4));
    const double *shapes = table.at(q, 0);
    for (const unsigned int a : reference.nodes) {
      sink(space.node(cell, a), theta, -loss * area * shapes[a]);
      if (tangent != nullptr)
        for (const unsigned int b : reference.nodes)
          tangent->add(space.dof(space.node(cell, a), theta), space.dof(space.node(cell, b), theta),
                       (h + 4 * radiation * cube) * area * shapes[a] * shapes[b]);
    }
  }
}

void Loads::add_cavity_pressure(unsigned int cell_index, const double *state, CellKernel &kernel,
                                const Sink &sink, TangentMatrix *tangent) const {
  // Always Gauss points: they integrate J exactly, so no force is left on the soft inner nodes.
  const Cell &cell = space.cells[cell_index];
  const ShapeTable &table = cell.element->gauss;
  const CellPositions positions(space, cell);
  boost::container::static_vector<PointGeometry, 27> geometry;
  for (unsigned int q = 0; q < table.size(); ++q)
    geometry.push_back(positions.geometry(table, q));
  kernel.reinit(cell, table, geometry.data(), false);
  kernel.interpolate(state);

  const Domain &domain = space.model.domains[cell.domain];
  for (unsigned int q = 0; q < table.size(); ++q) {
    PointTerms terms = kernel.terms(q, true, tangent != nullptr);
    const double pressure = cavity_pressure(domain, positions.position(table, q));
    add_tension(-pressure, -pressure, terms);
  }

  kernel.integrate_residual();
  for (unsigned int i = 0; i < space.dimension; ++i)
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      sink(space.node(cell, a), i, -kernel.residual(i)[a]);
  if (tangent != nullptr) {
    kernel.integrate_tangent(domain.material);
    tangent->add_cell(cell_index, kernel);
  }
}

} // namespace tertium
