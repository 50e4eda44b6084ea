#include "discretization/assembly/assembler.h"

#include <numeric>

namespace tertium {

Assembler::Assembler(const Space &space, const QuadraturePoints &points, const Steering &steering,
                     HistoryStore &history)
    : space(space), points(points), steering(steering), history(history), kernel(space) {
  const Model &model = space.model;
  for (const Domain &domain : model.domains) {
    const Material &material = domain.material;
    const bool is_plain = material.built_in != nullptr && material.history_law == nullptr &&
                          !material.is_medium() && !material.is_locking_free &&
                          !model.is_axisymmetric();
    is_affine.push_back(
        is_plain && (!model.thermal ||
                     !(model.transient || material.is_plane_stress || material.built_in->varies() ||
                       material.thermal_expansion.varies() || material.conductivity_formula)));
  }
  begin({});
}

void Assembler::begin(const Instant &instant) {
  rate = {instant.rate_factor, 0, 0, instant.rate_memory};
  last_fault.clear();
  drift.reset();
  pole_distances.assign(points.n_medium_points(), 1);
}

void Assembler::enter(unsigned int cell_index, const double *state) {
  const Cell &cell = space.cells[cell_index];
  const Material &material = space.model.domains[cell.domain].material;
  kernel.reinit(cell, points.rule(cell), points.geometry(cell_index),
                material.is_medium() && material.regularization->needs_hessian());
  kernel.interpolate(state);
  if (material.is_locking_free)
    dilatation.project(cell, points.rule(cell), points.geometry(cell_index));
}

const ShapeTable &Assembler::enter_cheaply(unsigned int cell_index, const double *state) {
  const Cell &cell = space.cells[cell_index];
  const ShapeTable &centroid = cell.element->centroid;
  geometry = points.geometry(cell_index);
  if (centroid.size() == 0 || !is_affine[cell.domain]) {
    enter(cell_index, state);
    return points.rule(cell);
  }
  whole_cell = geometry[0];
  whole_cell.volume *= centroid.weights[0] / points.rule(cell).weights[0];
  geometry = &whole_cell;
  kernel.reinit(cell, centroid, geometry, false);
  kernel.interpolate(state);
  return centroid;
}

double Assembler::evaluate(unsigned int cell_index, unsigned int point, PointTerms &terms) {
  const Cell &cell = space.cells[cell_index];
  const Domain &domain = space.model.domains[cell.domain];
  if (domain.material.is_locking_free)
    terms.dilatation = &dilatation.at(point);
  try {
    return domain.material.add_terms(here, terms);
  } catch (const PropertyOutOfRange &error) {
    last_fault =
        "In " + domain.title() + " at " +
        point_text(CellPositions(space, cell).position(points.rule(cell), point), space.dimension) +
        " of the undeformed mesh, " + error.what();
    return 0;
  }
}

void Assembler::integrate(const Material &material, bool with_tangent) {
  if (material.is_locking_free)
    dilatation.add_tensions(with_tangent);
  kernel.integrate_residual();
  if (!with_tangent)
    return;
  kernel.integrate_tangent(material);
  if (material.is_locking_free)
    dilatation.add_coupling();
}

const PointConditions &Assembler::conditions_at(unsigned int cell_index, unsigned int point,
                                                bool is_iterate) {
  const unsigned int domain = space.cells[cell_index].domain;
  const Material &material = space.model.domains[domain].material;
  here = {};
  here.law_scale = steering.domains[domain].law_scale;
  here.moduli = steering.domains[domain].moduli;
  here.thermal = space.model.thermal;
  here.mechanical = space.model.mechanical;
  here.shift = steering.shift;
  here.least_stress = steering.least_stress;
  if (material.is_medium()) {
    const std::size_t index = points.first_medium_point(cell_index) + point;
    here.gap = points.gap(index);
    here.tangent_weight = steering.points[index].tangent_weight;
    here.shift += steering.points[index].damping;
  } else {
    here.shift += steering.solid_dampings[cell_index];
  }
  if (material.history_law != nullptr) {
    history_here =
        history.open(domain, *history.tables[domain].sites_in(cell_index).first, point, is_iterate);
    here.history = &history_here;
  }
  return here;
}

WeakestPoint Assembler::linearize(const double *state, const double *rate_origin,
                                  const double *start, Residual &residual, TangentMatrix &tangent) {
  WeakestPoint weakest;
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    if (steering.skips(index))
      continue;
    const Cell &cell = space.cells[index];
    const Material &material = space.model.domains[cell.domain].material;
    const ShapeTable &table = enter_cheaply(index, state);
    if (material.is_locking_free)
      drift.steer(index, dilatation);
    for (unsigned int q = 0; q < table.size(); ++q) {
      conditions_at(index, q, true);
      if (rate_origin != nullptr) {
        here.rate = rate;
        here.rate.origin = value_at(space, cell, table, q, rate_origin, space.dimension);
        if (material.heat_capacity.varies())
          here.rate.start = value_at(space, cell, table, q, start, space.dimension);
      }
      PointTerms terms = kernel.terms(q, true, true);
      const double J = evaluate(index, q, terms);
      if (!(J >= weakest.jacobian))
        weakest = {J, index, q};
      if (!(J > 0))
        return weakest;
      if (material.is_medium())
        pole_distances[points.first_medium_point(index) + q] = terms.pole_distance;
    }
    integrate(material, true);
    if (material.is_locking_free)
      drift.keep_tensions(index, dilatation);
    kernel.add_residual(residual);
    tangent.add_cell(index, kernel);
  }
  return weakest;
}

void Assembler::add_forces(const double *state, unsigned int domain, Residual &forces,
                           const Steering::OfDomain *moduli) {
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (cell.domain != domain)
      continue;
    enter(index, state);
    for (unsigned int q = 0; q < points.rule(cell).size(); ++q) {
      conditions_at(index, q);
      if (moduli != nullptr) {
        here.law_scale = moduli->law_scale;
        here.moduli = moduli->moduli;
      }
      PointTerms terms = kernel.terms(q, true, false);
      evaluate(index, q, terms);
    }
    integrate(space.model.domains[domain].material, false);
    kernel.add_residual(forces);
  }
}

double Assembler::least_jacobian(unsigned int cell_index, const double *state) {
  const Cell &cell = space.cells[cell_index];
  kernel.reinit(cell, points.rule(cell), points.geometry(cell_index), false);
  kernel.interpolate(state);
  double least = std::numeric_limits<double>::max();
  for (unsigned int q = 0; q < points.rule(cell).size(); ++q)
    least = std::min(least, determinant(identity_matrix() + kernel.displacement_gradient(q)));
  return least;
}

Vector Assembler::derivative(const double *state, const double *direction, unsigned int domain) {
  Residual product{Vector(space.partition), Vector(space.partition)};
  const Material &material = space.model.domains[domain].material;
  std::vector<double> changes;
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (cell.domain != domain)
      continue;
    const unsigned int n_points = points.rule(cell).size();
    enter(index, direction);
    const PointTerms first = kernel.terms(0, false, false);
    const std::size_t size = first.size();
    changes.assign(first.variables, first.variables + n_points * size);
    enter(index, state);
    for (unsigned int q = 0; q < n_points; ++q) {
      conditions_at(index, q);
      here.shift = 0;
      if (material.is_medium() && !material.heat_capacity.varies())
        here.rate = rate;
      PointTerms terms = kernel.terms(q, true, true);
      evaluate(index, q, terms);
      for (std::size_t row = 0; row < size; ++row)
        terms.flux[row] = std::inner_product(
            terms.tangent + row * size, terms.tangent + (row + 1) * size, &changes[q * size], 0.0);
    }
    integrate(material, material.is_locking_free);
    if (material.is_locking_free)
      kernel.multiply_tangent(direction);
    kernel.add_residual(product);
  }
  return product.value;
}

double Assembler::energy(const double *origin, const double *state) {
  // Like the barrier's kept share of J: one step may bring a point only so much closer to a pole.
  constexpr double kept_pole_distance = 0.2;
  long double total = 0;
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (!cell.owned || steering.skips(index))
      continue;
    const Material &material = space.model.domains[cell.domain].material;
    const ShapeTable &table = enter_cheaply(index, state);
    if (material.is_locking_free && material.has_energy)
      total += drift.straighten(index, origin, state, dilatation);
    for (unsigned int q = 0; q < table.size(); ++q) {
      PointTerms terms = kernel.terms(q, false, false);
      conditions_at(index, q);
      if (!(evaluate(index, q, terms) > 0) ||
          (material.is_medium() &&
           terms.pole_distance <
               kept_pole_distance * pole_distances[points.first_medium_point(index) + q]))
        return std::numeric_limits<double>::infinity();
      total += terms.energy * geometry[q].volume;
    }
  }
  return static_cast<double>(total);
}

StepError Assembler::step_error() {
  StepError sum;
  for (unsigned int domain = 0; domain < space.model.domains.size(); ++domain)
    for (const HistoryTable::Site &site : history.tables[domain].sites)
      for (unsigned int q = 0; space.cells[site.cell].owned && q < history.points_of(site).size();
           ++q) {
        const StepError own =
            space.model.domains[domain].material.step_error(history.of_iterate(domain, site, q));
        sum.error += points.geometry(site.cell)[q].volume * own.error;
        sum.size += points.geometry(site.cell)[q].volume * own.size;
      }
  return sum;
}

} // namespace tertium
