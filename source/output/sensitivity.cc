#include "output/sensitivity.h"

namespace tertium {
namespace {

/// The built-in forces are linear in the moduli, so the step matters to plugins and heat alone.
constexpr double relative_step = 1e-5;

/// A share of the error decides which modulus falls next, and needs two digits at most.
constexpr double slack_of_shares = 300;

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

Sensitivity find_sensitivity(ContactSystem &system, LinearSolver &solver, const Vector &x,
                             const Vector &forces, const ModuliSelection &selection,
                             bool gives_shares_only) {
  const SystemLayout &layout = system.layout();
  const unsigned int medium = selection.medium;
  Vector cause = system.medium_forces(WithGhosts(x).values(), medium,
                                      stepped(system.moduli(medium), selection));
  cause -= forces;
  cause /= relative_step;

  Vector imbalance = cause;
  if (selection.stiffness)
    system.friction.add_sensitivity(WithGhosts(x).values(), medium, imbalance);
  layout.ties.condense(imbalance);
  Vector right_side(layout.partition);
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row)
    right_side.local_element(row) = layout.prescribed[row] ? 0 : -imbalance.local_element(row);
  Sensitivity result{Vector(layout.partition), {}, {}};
  const double tolerance = linear_tolerance(system, system.space.model.domains[medium].material) *
                           (gives_shares_only && solver.is_iterative() ? slack_of_shares : 1);
  if (!solver.solve_at_solution(right_side, tolerance, result.state))
    throw RunError("The tangent is singular, so the error that the medium causes is unknown. "
                   "Support the parts that only the medium holds.");

  system.multiply(result.state, right_side);
  imbalance += right_side;
  result.state = layout.ties.expanded(result.state);
  result.resultants = resultant_changes(system, x, result.state, imbalance);
  result.medium_forces = system.assembler.derivative(WithGhosts(x).values(),
                                                     WithGhosts(result.state).values(), medium);
  result.medium_forces += cause;
  return result;
}

} // namespace tertium
