#include "discretization/assembler.h"

#include "base/collective.h"
#include "discretization/surface.h"

#include <numeric>

namespace tertium {

Assembler::Assembler(const Space &space, const Conditions &conditions)
    : domain_conditions(space.model.domains.size()), space(space), conditions(conditions),
      kernel(space), subdivisions(space.model.domains.size()) {
  for (PointConditions &domain : domain_conditions)
    domain.thermal = space.model.thermal;
  place_points();
}

void Assembler::subdivide(const Tuning &tuning) {
  bool has_changed = false;
  for (std::size_t domain = 0; domain < tuning.size(); ++domain)
    if (const unsigned int wanted = tuning[domain].subdivisions;
        std::exchange(subdivisions[domain], wanted) != wanted)
      has_changed = true;
  if (has_changed)
    place_points();
}

void Assembler::place_points() {
  const Model &model = space.model;
  first_points.clear();
  first_medium_points.clear();
  geometry.clear();
  points.clear();
  owned_volume = 0;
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
    const Material &material = model.domains[domain].material;
    if (model.thermal && material.is_medium() && material.conductivity_law->needs_gap())
      measure_gaps(domain);
  }
}

void Assembler::measure_gaps(unsigned int medium) {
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
  const std::vector<ShapeTable> &closed = cell.element->lobatto;
  return space.model.domains[cell.domain].lobatto
             ? closed[std::min<std::size_t>(subdivisions[cell.domain], closed.size() - 1)]
             : cell.element->gauss;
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
  PointConditions here = domain_conditions[domain];
  if (space.model.domains[domain].is_medium()) {
    const MediumPoint &kept = points[first_medium_points[cell_index] + point];
    here.gap = kept.gap;
    here.tangent_weight = kept.tangent_weight;
    here.shift += kept.damping;
  }
  return here;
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
      PointConditions here = conditions_at(index, q);
      if (rate_origin != nullptr)
        here.rate_origin = value_at(space, cell, table, q, rate_origin, space.dimension);
      else
        here.rate_factor = 0;
      PointTerms terms = kernel.terms(q, true, tangent != nullptr);
      const double J = material.add_terms(here, terms);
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

double Assembler::least_jacobian(unsigned int cell_index, const double *state) {
  kernel_for(cell_index, false).interpolate(state);
  double least = std::numeric_limits<double>::max();
  for (unsigned int q = 0; q < quadrature(space.cells[cell_index]).size(); ++q)
    least = std::min(least, determinant(identity_matrix() + kernel.displacement_gradient(q)));
  return least;
}

Vector Assembler::derivative(const double *state, const double *direction, unsigned int domain) {
  Residual product{Vector(space.partition), Vector(space.partition)};
  std::vector<double> changes;
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (cell.domain != domain)
      continue;
    const unsigned int n_points = quadrature(cell).size();
    kernel_for(index, needs_hessian(cell)).interpolate(direction);
    const PointTerms first = kernel.terms(0, false, false);
    const std::size_t size = first.size();
    changes.assign(first.variables, first.variables + n_points * size);
    kernel.interpolate(state);
    for (unsigned int q = 0; q < n_points; ++q) {
      PointConditions here = conditions_at(index, q);
      here.shift = 0;
      PointTerms terms = kernel.terms(q, true, true);
      space.model.domains[domain].material.add_terms(here, terms);
      for (std::size_t row = 0; row < size; ++row)
        terms.flux[row] = std::inner_product(
            terms.tangent + row * size, terms.tangent + (row + 1) * size, &changes[q * size], 0.0);
    }
    kernel.integrate_residual();
    add_cell_residual(cell, product);
  }
  return product.value;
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
