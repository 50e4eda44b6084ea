#include "terms/loads/loads.h"

#include "base/parallel/collective.h"
#include "material/term_writer.h"

#include <boost/container/static_vector.hpp>

namespace tertium {

Loads::Loads(const Space &space, const Conditions &conditions)
    : space(space), conditions(conditions), fixed(space.partition) {
  const auto add = [&](const Load &load, const auto &place, const Boundary *losing_heat = nullptr) {
    if (!load && losing_heat == nullptr)
      return;
    integrals.emplace(&load, Integral{sites_of(space, place), LoadQuadrature(space), losing_heat});
    order.push_back(&load);
  };
  for (const Domain &domain : space.model.domains) {
    for (const Load &load : domain.body_force)
      add(load, domain);
    add(domain.heat_source, domain);
  }
  for (unsigned int index = 0; index < conditions.selections.size(); ++index) {
    const Boundary &boundary = space.model.boundaries[index];
    const std::vector<unsigned int> &faces = conditions.selections[index].faces;
    for (const Load &load : boundary.flux)
      add(load, faces);
    add(boundary.pressure, faces);
    force_shares.push_back(share_out_force(space, conditions.selections[index]));
    if (boundary.convection || boundary.emissivity > 0)
      add(boundary.ambient_temperature, faces, &boundary);
  }
}

double Loads::value(const Load &load, const Point3 &point) const {
  return load.ramped(point, instant.time, instant.shortfall);
}

double Loads::cavity_pressure(const Domain &domain, const Point3 &point) const {
  return value(domain.cavity_pressure, point);
}

void Loads::fit(const Load &load, Integral &integral) const {
  std::vector<LoadAt> parts{{&load, instant.time}};
  if (instant.shortfall != 0 && load.onset && load.expression.depends_on("t"))
    parts.push_back({&load, *load.onset});
  integral.quadrature.fit(integral.sites, parts, [this, &load](const Point3 &point) {
    return Vector3({value(load, point), 0, 0});
  });
}

void Loads::fit_heat_loss(Integral &integral) const {
  const Boundary &boundary = *integral.losing_heat;
  integral.quadrature.fit(
      integral.sites,
      {{&boundary.convection, instant.time}, {&boundary.ambient_temperature, instant.time}},
      [this, &boundary](const Point3 &point) {
        const double h = boundary.convection.at(point, instant.time);
        if (h < 0)
          throw InputError(boundary.convection.where, "'Convection coefficient' is negative at " +
                                                          point_text(point, space.dimension) +
                                                          ". It must be 0 or more.");
        const double ambient =
            boundary.ambient_temperature.at(point, instant.time) - space.model.absolute_zero;
        return Vector3({h, h * ambient, std::pow(ambient, 4)});
      });
}

void Loads::begin(const Instant &new_instant) {
  const bool is_ramped = !is_fitted || new_instant.shortfall != instant.shortfall;
  const bool is_later = new_instant.time != instant.time;
  instant = new_instant;
  if (!is_ramped && !is_later)
    return;
  is_fitted = false;
  for (const Load *load : order) {
    Integral &integral = integrals.at(load);
    if (integral.losing_heat != nullptr)
      fit_heat_loss(integral);
    else if (is_ramped || load->expression.depends_on("t"))
      fit(*load, integral);
  }
  collectively(space.communicator, [this] {
    fixed = 0;
    const LoadSink sink = sink_into(space, fixed);
    for (const Domain &domain : space.model.domains)
      add_volume_loads(domain, sink);
    for (unsigned int boundary = 0; boundary < conditions.selections.size(); ++boundary)
      add_fixed_fluxes(boundary, sink);
  });
  for (const auto &entry : fading)
    fixed.add(instant.shortfall, entry.second);
  is_fitted = true;
}

void Loads::let_fade(unsigned int source, const Vector &forces) {
  fading.emplace(source, copied_to(space.partition, forces));
  is_fitted = false;
}

void Loads::for_each_fading_share(unsigned int source, const LoadSink &sink) const {
  for (auto [entry, end] = fading.equal_range(source); entry != end; ++entry)
    for (const Node &node : space.nodes)
      for (unsigned int c = 0; c <= space.dimension && space.owns(node); ++c)
        sink(node, c, instant.shortfall * entry->second.local_element(space.dof(node, c)));
}

std::vector<std::string> Loads::warnings() const {
  std::vector<std::string> sentences;
  for (const Load *key : order)
    if (const Load *load = integrals.at(key).quadrature.unresolved())
      sentences.push_back(load->title() +
                          " has features that are far finer than the cells, so its total may be "
                          "wrong. Use smaller cells there, or spread the load over a cell.");
  return sentences;
}

void Loads::assemble(const double *state, Vector &load, TangentMatrix *tangent) const {
  std::copy(fixed.begin(), fixed.end(), load.begin());
  const LoadSink sink = sink_into(space, load);
  for (unsigned int boundary = 0; boundary < conditions.selections.size(); ++boundary)
    add_following_loads(boundary, state, sink, tangent);
  CellKernel kernel(space);
  for (unsigned int cell = 0; cell < space.cells.size(); ++cell)
    if (space.model.domains[space.cells[cell].domain].cavity_pressure)
      add_cavity_pressure(cell, state, kernel, sink, tangent);
}

bool Loads::linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) {
  collectively(space.communicator, [&] { assemble(iterate.state.begin(), present, &tangent); });
  for (unsigned int row = 0; row < present.locally_owned_size(); ++row) {
    residual.value.local_element(row) -= present.local_element(row);
    residual.magnitude.local_element(row) += std::abs(present.local_element(row));
  }
  return true;
}

double Loads::energy(const Step &step, const Vector &end) {
  collectively(space.communicator, [&] { assemble(end.begin(), tried, nullptr); });
  return -work_along(space, step, present, tried);
}

void Loads::for_each_share(unsigned int boundary, const double *state, const LoadSink &sink) const {
  add_fixed_fluxes(boundary, sink);
  add_following_loads(boundary, state, sink, nullptr);
}

void Loads::for_each_volume_share(unsigned int domain, const double *state,
                                  const LoadSink &sink) const {
  add_volume_loads(space.model.domains[domain], sink);
  if (!space.model.domains[domain].cavity_pressure)
    return;
  CellKernel kernel(space);
  for (unsigned int cell = 0; cell < space.cells.size(); ++cell)
    if (space.cells[cell].domain == domain)
      add_cavity_pressure(cell, state, kernel, sink, nullptr);
}

void Loads::add_fixed(const Load &load, unsigned int component, const LoadSink &sink) const {
  if (!load)
    return;
  for (const LoadSite &site : integrals.at(&load).sites) {
    const Cell &cell = space.cells[site.cell];
    const CellPositions positions(space, cell);
    const LoadQuadrature::Points points = points_of(load, site);
    std::array<double, 27> shares{};
    for (unsigned int q = 0; q < points.table.size(); ++q) {
      const double amount = points.value(positions, q)[0] * points.measure(positions, q);
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        shares[a] += amount * points.table.at(q, 0)[a];
    }
    if (points.face != nullptr)
      for (const unsigned int a : points.face->nodes)
        sink(space.node(cell, a), component, shares[a]);
    else
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        sink(space.node(cell, a), component, shares[a]);
  }
}

void Loads::add_volume_loads(const Domain &domain, const LoadSink &sink) const {
  for (unsigned int c = 0; c < space.dimension; ++c)
    add_fixed(domain.body_force[c], c, sink);
  add_fixed(domain.heat_source, space.dimension, sink);
}

void Loads::add_fixed_fluxes(unsigned int boundary, const LoadSink &sink) const {
  const Boundary &given = space.model.boundaries[boundary];
  for (unsigned int c = 0; c <= space.dimension; ++c) {
    if (given.force[c]) {
      const double force = value(given.force[c], given.point.value_or(Point3()));
      for (const auto &[node, share] : force_shares[boundary])
        sink(space.nodes[node], c, share * force);
    }
    add_fixed(given.flux[c], c, sink);
  }
}

void Loads::add_following_loads(unsigned int index, const double *state, const LoadSink &sink,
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
                         const LoadSink &sink, TangentMatrix *tangent) const {
  const Cell &cell = space.cells[face.cell];
  const LoadQuadrature::Points points = points_of(boundary.pressure, {face.cell, face.number});
  const ReferenceFace &reference = *points.face;
  const ShapeTable &table = reference.quadrature;
  const CellPositions undeformed(space, cell);
  const bool follows = !space.model.domains[cell.domain].material.is_small_strain();
  const CellPositions deformed(space, cell, follows ? state : nullptr);
  for (unsigned int q = 0; q < table.size(); ++q) {
    const double pressure = points.value(undeformed, q)[0];
    const Vector3 force = -pressure * deformed.area(reference, q);
    for (const unsigned int a : reference.nodes)
      for (unsigned int i = 0; i < space.dimension; ++i)
        sink(space.node(cell, a), i, table.at(q, 0)[a] * force[i]);
    if (tangent == nullptr || !follows)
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
                          const LoadSink &sink, TangentMatrix *tangent) const {
  const Cell &cell = space.cells[face.cell];
  const LoadQuadrature::Points points =
      points_of(boundary.ambient_temperature, {face.cell, face.number});
  const ReferenceFace &reference = *points.face;
  const ShapeTable &table = reference.quadrature;
  const CellPositions positions(space, cell);
  const unsigned int theta = space.dimension;
  const double radiation = boundary.emissivity * space.model.stefan_boltzmann;
  for (unsigned int q = 0; q < table.size(); ++q) {
    const double area = points.measure(positions, q);
    const Vector3 given = points.value(positions, q);
    const double h = given[0], h_ambient = given[1], ambient_to_the_4 = given[2];
    const double surface =
        value_at(space, cell, table, q, state, theta) - space.model.absolute_zero;

    // The odd extension of θ⁴ keeps the law monotone if an iterate dips below absolute zero.
    const double cube = std::pow(std::abs(surface), 3);
    const double loss = h * surface - h_ambient + radiation * (cube * surface - ambient_to_the_4);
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
                                const LoadSink &sink, TangentMatrix *tangent) const {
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
