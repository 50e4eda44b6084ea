#include "discretization/assembler.h"

#include "base/collective.h"
#include "discretization/surface.h"

namespace tertium {

Assembler::Assembler(const Space &space, const Conditions &conditions)
    : domain_conditions(space.model.domains.size()), space(space), kernel(space) {
  const Model &model = space.model;
  collectively(space.communicator, [&] {
    for (const Cell &cell : space.cells) {
      const ShapeTable &table = quadrature(cell);
      const CellPositions positions(space, cell);
      first_points.push_back(geometry.size());
      first_medium_points.push_back(points.size());
      if (model.domains[cell.domain].is_medium())
        points.resize(points.size() + table.size());
      for (unsigned int q = 0; q < table.size(); ++q) {
        geometry.push_back(positions.geometry(table, q));
        owned_volume += cell.owned ? geometry.back().volume : 0;
        if (!(geometry.back().volume > 0))
          throw InputError(model.domains[cell.domain].where,
                           "The undeformed mesh has a flat or folded cell at " +
                               point_text(positions.position(table, q), space.dimension) +
                               ". Mend the mesh there, so that every corner is below 180°.");
      }
    }
  });
  for (unsigned int domain = 0; domain < model.domains.size(); ++domain) {
    domain_conditions[domain].thermal = model.thermal;
    const Material &material = model.domains[domain].material;
    if (model.thermal && material.is_medium() && material.conductivity_law->needs_gap())
      measure_gaps(conditions, domain);
  }
}

void Assembler::measure_gaps(const Conditions &conditions, unsigned int medium) {
  std::vector<Patch> patches;
  for (const unsigned int face : surface_faces(space, conditions, medium))
    patches.push_back(make_patch(space, space.faces[face], nullptr));
  patches = gather_items(space.communicator, patches, true);
  const SurfaceSearch search(patches);
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (cell.domain != medium)
      continue;
    const CellPositions positions(space, cell);
    const ShapeTable &table = quadrature(cell);

    // With nothing opposite, the point lies in open gas.
    const GapShape open{identity_matrix()[0], space.model.extent};
    for (unsigned int q = 0; q < table.size(); ++q)
      medium_points(index)[q].gap = search.gap_through(positions.position(table, q)).value_or(open);
  }
}

const ShapeTable &Assembler::quadrature(const Cell &cell) const {
  return space.model.domains[cell.domain].lobatto ? cell.element->lobatto : cell.element->gauss;
}

bool Assembler::needs_hessian(const Cell &cell) const {
  const Material &material = space.model.domains[cell.domain].material;
  return material.is_medium() && material.regularization->needs_hessian();
}

CellKernel &Assembler::kernel_for(unsigned int cell_index, bool with_hessian) {
  const Cell &cell = space.cells[cell_index];
  kernel.reinit(cell, quadrature(cell), &geometry[first_points[cell_index]], with_hessian);
  return kernel;
}

PointConditions Assembler::conditions_at(unsigned int cell_index, unsigned int point) const {
  const unsigned int domain = space.cells[cell_index].domain;
  PointConditions conditions = domain_conditions[domain];
  if (space.model.domains[domain].is_medium()) {
    const MediumPoint &kept = points[first_medium_points[cell_index] + point];
    conditions.gap = kept.gap;
    conditions.tangent_weight = kept.tangent_weight;
    conditions.shift += kept.damping;
  }
  return conditions;
}

void Assembler::add_cell_residual(const Cell &cell, Residual &residual) const {
  for (unsigned int c = 0; c < cell.n_components; ++c)
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      if (const unsigned int dof = space.dof(space.node(cell, a), c); space.owns(dof)) {
        residual.value.local_element(dof) += kernel.residual(c)[a];
        residual.magnitude.local_element(dof) += std::abs(kernel.residual(c)[a]);
      }
}

WeakestPoint Assembler::assemble(const double *state, const double *rate_origin, Residual &residual,
                                 TangentMatrix *tangent, unsigned int domain) {
  WeakestPoint weakest;
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (domain != no_index && cell.domain != domain)
      continue;
    const Material &material = space.model.domains[cell.domain].material;
    const ShapeTable &table = quadrature(cell);
    kernel_for(index, needs_hessian(cell)).interpolate(state);
    for (unsigned int q = 0; q < table.size(); ++q) {
      PointConditions conditions = conditions_at(index, q);
      if (rate_origin != nullptr)
        conditions.rate_origin = value_at(space, cell, table, q, rate_origin, space.dimension);
      else
        conditions.rate_factor = 0;
      PointTerms terms = kernel.terms(q, true, tangent != nullptr);
      const double J = material.add_terms(conditions, terms);
      if (!(J >= weakest.jacobian))
        weakest = {J, index, q};
      if (!(J > 0))
        return weakest;
      if (material.is_medium() && tangent != nullptr)
        medium_points(index)[q].pole_distance = terms.pole_distance;
    }
    kernel.integrate_residual();
    add_cell_residual(cell, residual);
    if (tangent != nullptr) {
      kernel.integrate_tangent(space.model.thermal);
      tangent->add_cell(index, kernel);
    }
  }
  return weakest;
}

double Assembler::energy(const double *state) {
  constexpr double kept_pole_distance = 0.2;
  long double total = 0;
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (!cell.owned)
      continue;
    const Material &material = space.model.domains[cell.domain].material;
    kernel_for(index, needs_hessian(cell)).interpolate(state);
    for (unsigned int q = 0; q < quadrature(cell).size(); ++q) {
      PointTerms terms = kernel.terms(q, false, false);
      if (!(material.add_terms(domain_conditions[cell.domain], terms) > 0) ||
          (material.is_medium() &&
           terms.pole_distance < kept_pole_distance * medium_points(index)[q].pole_distance))
        return std::numeric_limits<double>::infinity();
      total += terms.energy * geometry[first_points[index] + q].volume;
    }
  }
  return static_cast<double>(total);
}

} // namespace tertium
