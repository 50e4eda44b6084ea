#include "terms/bulk/material_cells.h"

#include "base/parallel/collective.h"

#include <numeric>

namespace tertium {
namespace {

std::vector<unsigned int> cells_in(const Space &space,
                                   const std::function<bool(const Domain &)> &is_own) {
  std::vector<unsigned int> cells;
  for (unsigned int index = 0; index < space.cells.size(); ++index)
    if (is_own(space.model.domains[space.cells[index].domain]))
      cells.push_back(index);
  return cells;
}

} // namespace

MaterialCells::MaterialCells(const Space &space, const QuadraturePoints &points,
                             HistoryStore &history,
                             const std::function<bool(const Domain &)> &is_own)
    : cells(cells_in(space, is_own)), space(space), points(points), history(history), kernel(space),
      without_energy(cells_in(space, [&](const Domain &domain) {
        return is_own(domain) && !domain.material.has_energy;
      })) {
  const Model &model = space.model;
  for (const Domain &domain : model.domains) {
    const Material &material = domain.material;
    if (material.has_incompatible_modes && is_own(domain))
      amplitudes.resize(space.cells.size());
    lacks_energy = lacks_energy || (is_own(domain) && !material.has_energy);
    const bool is_plain = material.built_in != nullptr && material.history_law == nullptr &&
                          !material.is_medium() && !material.is_locking_free &&
                          !model.is_axisymmetric();
    is_affine.push_back(
        is_plain && (!model.thermal ||
                     !(model.transient || material.is_plane_stress || material.built_in->varies() ||
                       material.thermal_expansion.varies() || material.conductivity_formula)));
  }
}

void MaterialCells::begin(const Instant &instant) {
  rate = {instant.rate_origin != nullptr ? instant.rate_factor : 0, 0, 0, instant.rate_memory};
  if (rate.factor > 0) {
    ghosted_on(space.partition, *instant.rate_origin).swap(rate_origin);
    ghosted_on(space.partition, *instant.start).swap(start);
  }
  weakest.fault.clear();
  pole_distances.clear();
}

void MaterialCells::enter(unsigned int cell_index, const double *state) {
  const Cell &cell = space.cells[cell_index];
  const Material &material = space.model.domains[cell.domain].material;
  kernel.reinit(cell, points.rule(cell), points.geometry(cell_index),
                material.is_medium() && material.regularization->needs_hessian());
  kernel.interpolate(state);
  if (material.is_locking_free)
    dilatation.project(cell, points.rule(cell), points.geometry(cell_index));
  is_relaxed = true;
  if (has_incompatible_modes(space, cell))
    relax_modes(cell_index);
}

void MaterialCells::relax_modes(unsigned int cell_index) {
  const Cell &cell = space.cells[cell_index];
  modes.reinit(cell, points.rule(cell), points.geometry(cell_index));
  const auto unsteered = [&](unsigned int q, PointTerms &terms) {
    conditions_at(cell_index, q);
    here.shift = 0;
    here.tangent_weight = 1;
    return evaluate(cell_index, q, terms) > 0;
  };
  IncompatibleModes::Amplitudes &own = amplitudes[cell_index];
  is_relaxed = modes.relax(own, unsteered) || modes.relax(own = 0, unsteered);
}

IncompatibleModes::Amplitudes MaterialCells::amplitudes_in(unsigned int cell, const double *state) {
  enter(cell, state);
  return amplitudes[cell];
}

const ShapeTable &MaterialCells::enter_cheaply(unsigned int cell_index, const double *state) {
  const Cell &cell = space.cells[cell_index];
  const ShapeTable &centroid = cell.element->centroid;
  geometry = points.geometry(cell_index);
  if (centroid.size() == 0 || !is_affine[cell.domain]) {
    enter(cell_index, state);
    return points.rule(cell);
  }
  is_relaxed = true;
  whole_cell = geometry[0];
  whole_cell.volume *= centroid.weights[0] / points.rule(cell).weights[0];
  geometry = &whole_cell;
  kernel.reinit(cell, centroid, geometry, false);
  kernel.interpolate(state);
  return centroid;
}

double MaterialCells::evaluate(unsigned int cell_index, unsigned int point, PointTerms &terms) {
  const Cell &cell = space.cells[cell_index];
  const Domain &domain = space.model.domains[cell.domain];
  if (domain.material.is_locking_free)
    terms.dilatation = &dilatation.at(point);
  try {
    return is_relaxed ? domain.material.add_terms(here, terms) : 0;
  } catch (const PropertyOutOfRange &error) {
    weakest.fault =
        "In " + domain.title() + " at " +
        point_text(CellPositions(space, cell).position(points.rule(cell), point), space.dimension) +
        " of the undeformed mesh, " + error.what();
    return 0;
  }
}

void MaterialCells::integrate(unsigned int cell, bool with_tangent) {
  const Material &material = material_of(cell);
  if (material.is_locking_free)
    dilatation.add_tensions(with_tangent);
  kernel.integrate_residual();
  if (!with_tangent)
    return;
  kernel.integrate_tangent(material);
  if (material.is_locking_free)
    dilatation.add_coupling();
  if (has_incompatible_modes(space, space.cells[cell]))
    modes.condense();
}

const PointConditions &MaterialCells::conditions_at(unsigned int cell_index, unsigned int point,
                                                    bool is_iterate) {
  const unsigned int domain = space.cells[cell_index].domain;
  const Material &material = space.model.domains[domain].material;
  here = {};
  here.thermal = space.model.thermal;
  here.mechanical = space.model.mechanical;
  here.shift = shift;
  here.least_stress = least_stress;
  steer(cell_index, point, here);
  if (material.history_law != nullptr) {
    history_here =
        history.open(domain, *history.tables[domain].sites_in(cell_index).first, point, is_iterate);
    here.history = &history_here;
  }
  return here;
}

const std::vector<JacobianPath> &MaterialCells::jacobians_along(unsigned int cell_index,
                                                                const Step &step) {
  const Cell &cell = space.cells[cell_index];
  const ShapeTable &rule = points.rule(cell);
  kernel.reinit(cell, rule, points.geometry(cell_index), false);
  kernel.interpolate(step.from.begin());
  deformations.clear();
  for (unsigned int q = 0; q < rule.size(); ++q)
    deformations.push_back(identity_matrix() + kernel.displacement_gradient(q));
  kernel.interpolate(step.motion.begin());
  paths.clear();
  for (unsigned int q = 0; q < rule.size(); ++q)
    paths.emplace_back(deformations[q], kernel.displacement_gradient(q));
  return paths;
}

bool MaterialCells::linearize_cell(unsigned int cell_index, const double *state, Residual &residual,
                                   TangentMatrix &tangent) {
  const Cell &cell = space.cells[cell_index];
  const Material &material = material_of(cell_index);
  const ShapeTable &table = enter_cheaply(cell_index, state);
  if (material.is_locking_free)
    drift->steer(cell_index, dilatation);
  std::vector<double> *poles = material.is_medium() ? &pole_distances[cell_index] : nullptr;
  if (poles != nullptr)
    poles->resize(table.size(), 1);
  for (unsigned int q = 0; q < table.size(); ++q) {
    conditions_at(cell_index, q, true);
    if (rate.factor > 0) {
      here.rate = rate;
      here.rate.origin = value_at(space, cell, table, q, rate_origin.begin(), space.dimension);
      if (material.heat_capacity.varies())
        here.rate.start = value_at(space, cell, table, q, start.begin(), space.dimension);
    }
    PointTerms terms = kernel.terms(q, true, true);
    const double J = evaluate(cell_index, q, terms);
    if (!(J >= weakest.jacobian)) {
      weakest.jacobian = J;
      weakest.domain = cell.domain;
      weakest.position = CellPositions(space, cell).position(table, q);
    }
    if (!(J > 0))
      return false;
    if (poles != nullptr)
      (*poles)[q] = terms.pole_distance;
  }
  integrate(cell_index, true);
  if (material.is_locking_free)
    drift->keep_tensions(cell_index, dilatation);
  kernel.add_residual(residual);
  tangent.add_cell(cell_index, kernel);
  return true;
}

bool MaterialCells::linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) {
  shift = iterate.shift;
  least_stress = iterate.least_stress;
  weakest.jacobian = WeakestPoint().jacobian;
  bool is_admissible = true;
  collectively(space.communicator, [&] {
    is_admissible = std::all_of(cells.begin(), cells.end(), [&](unsigned int cell) {
      return skips(cell) || linearize_cell(cell, iterate.state.begin(), residual, tangent);
    });
  });
  if (lacks_energy)
    forces_of(without_energy, iterate.state).swap(their_forces);
  return is_admissible;
}

Vector MaterialCells::forces(const Vector &state) {
  return forces_of(cells, state);
}

Vector MaterialCells::forces_of(const std::vector<unsigned int> &some_cells, const Vector &state) {
  Residual sums{Vector(space.partition), Vector(space.partition)};
  collectively(space.communicator, [&] {
    for (const unsigned int index : some_cells) {
      enter(index, state.begin());
      for (unsigned int q = 0; q < points.rule(space.cells[index]).size(); ++q) {
        conditions_at(index, q);
        PointTerms terms = kernel.terms(q, true, false);
        evaluate(index, q, terms);
      }
      integrate(index, false);
      kernel.add_residual(sums);
    }
  });
  return sums.value;
}

Vector MaterialCells::derivative(const Vector &state, const Vector &direction) {
  Residual product{Vector(space.partition), Vector(space.partition)};
  std::vector<double> changes;
  for (const unsigned int index : cells) {
    const Material &material = material_of(index);
    const unsigned int n_points = points.rule(space.cells[index]).size();

    // In a cell that condenses anything, each point depends on the others.
    const bool is_condensed = material.is_locking_free || material.has_incompatible_modes;
    std::size_t size = 0;
    if (!is_condensed) {
      enter(index, direction.begin());
      const PointTerms first = kernel.terms(0, false, false);
      size = first.size();
      changes.assign(first.variables, first.variables + n_points * size);
    }
    enter(index, state.begin());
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
    integrate(index, is_condensed);
    if (is_condensed)
      kernel.multiply_tangent(direction.begin());
    kernel.add_residual(product);
  }
  return product.value;
}

double MaterialCells::energy_of_cell(unsigned int cell_index, const double *from,
                                     const double *state) {
  // Like the kept share of J: one step may bring a point only so much closer to a pole.
  constexpr double kept_pole_distance = 0.2;
  const Material &material = material_of(cell_index);
  const ShapeTable &table = enter_cheaply(cell_index, state);
  const auto poles = pole_distances.find(cell_index);
  double total = material.is_locking_free && material.has_energy
                     ? drift->straighten(cell_index, from, state, dilatation)
                     : 0;
  for (unsigned int q = 0; q < table.size(); ++q) {
    PointTerms terms = kernel.terms(q, false, false);
    conditions_at(cell_index, q);
    if (!(evaluate(cell_index, q, terms) > 0) ||
        terms.pole_distance <
            kept_pole_distance * (poles != pole_distances.end() ? poles->second[q] : 1))
      return std::numeric_limits<double>::infinity();
    total += terms.energy * geometry[q].volume;
  }
  return total;
}

double MaterialCells::energy(const Step &step, const Vector &end) {
  long double total = 0;
  collectively(space.communicator, [&] {
    for (auto cell = cells.begin(); cell != cells.end() && std::isfinite(total); ++cell)
      if (space.cells[*cell].owned && !skips(*cell))
        total += energy_of_cell(*cell, step.from.begin(), end.begin());
  });
  if (lacks_energy)
    total += work_along(space, step, their_forces, forces_of(without_energy, end));
  return static_cast<double>(total);
}

} // namespace tertium
