#include "contact/estimate/sensitivity.h"

namespace tertium {
namespace {

/// The built-in forces are linear in the moduli, so the step matters to plugins and heat alone.
constexpr double relative_step = 1e-5;

/// A share of the error decides which modulus falls next, and needs two digits at most.
constexpr double allowance_for_shares = 300;

/// A wall's reaction changes by a small difference of large terms, and so does a conductance that
/// follows the pressure. The solver's norm hardly sees the forces in very flat cells.
double linear_tolerance(const ContactSystem &system, const Material &medium) {
  constexpr double usual_jacobian = 1e-4;
  const Model &model = system.space.model;
  const double flatness = std::min(1.0, std::sqrt(system.min_jacobian() / usual_jacobian));
  const double follows_pressure = model.thermal && medium.conductivity_law->needs_gap() ? 1e-3 : 1;
  return std::clamp(model.contact_tolerance / 30 * flatness * follows_pressure, 1e-11, 1e-4);
}

MediumModuli stepped(MediumModuli moduli, const ModuliSelection &selection) {
  moduli.stiffness *= selection.stiffness ? 1 + relative_step : 1;
  moduli.regularization.coupling *= selection.coupling ? 1 + relative_step : 1;
  moduli.regularization.gradient *= selection.gradient ? 1 + relative_step : 1;
  return moduli;
}

std::vector<Resultant> resultant_changes(const ContactSystem &system, const Vector &x,
                                         const Vector &change, Vector imbalance) {
  constexpr double step = 1e-3; // For pressures and heat losses, which follow the state smoothly.
  Vector moved = x;
  moved.add(step, change);
  imbalance *= step;
  std::vector<Resultant> changes = system.resultants(moved, imbalance);
  imbalance = 0;
  const std::vector<Resultant> applied = system.resultants(x, imbalance);
  for (std::size_t boundary = 0; boundary < changes.size(); ++boundary)
    for (std::size_t c = 0; c < changes[boundary].size(); ++c)
      changes[boundary][c] = (changes[boundary][c] - applied[boundary][c]) / step;
  return changes;
}

} // namespace

std::optional<Sensitivity> find_effect(ContactSystem &system, LinearSolver &solver, const Vector &x,
                                       Vector forces, double tolerance) {
  const SystemLayout &layout = system.layout();
  layout.ties.condense(forces);
  Vector right_side(layout.partition);
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row)
    right_side.local_element(row) = layout.prescribed[row] ? 0 : -forces.local_element(row);
  Sensitivity result{Vector(layout.partition), {}, {}};
  if (!solver.solve_at_solution(right_side, tolerance, result.state))
    return std::nullopt;
  system.multiply(result.state, right_side);
  forces += right_side;
  result.state = layout.ties.expanded(result.state);
  result.resultants = resultant_changes(system, x, result.state, forces);
  return result;
}

Sensitivity find_sensitivity(ContactSystem &system, LinearSolver &solver, const Vector &x,
                             const MediumForces &forces, const ModuliSelection &selection,
                             bool gives_shares_only) {
  const unsigned int medium = selection.medium;
  MediumForces cause =
      system.medium_forces(WithGhosts(x).vector, medium, stepped(system.moduli(medium), selection));
  cause.add(-1, forces);
  cause.scale(1 / relative_step);

  Vector imbalance = cause.nodal;
  if (selection.stiffness)
    system.friction.add_sensitivity(WithGhosts(x).vector, medium, imbalance);
  const double tolerance = linear_tolerance(system, system.space.model.domains[medium].material) *
                           (gives_shares_only && solver.is_iterative() ? allowance_for_shares : 1);
  std::optional<Sensitivity> effect = find_effect(system, solver, x, imbalance, tolerance);
  if (!effect)
    throw RunError("The tangent is singular, so the error that the medium causes is unknown. "
                   "Support the parts that only the medium holds.");

  Sensitivity result = std::move(*effect);
  result.medium_forces =
      system.medium(medium).change_of_forces(WithGhosts(x).vector, WithGhosts(result.state).vector);
  result.medium_forces.add(1, cause);
  return result;
}

} // namespace tertium
