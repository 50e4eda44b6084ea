#include "solver/nonlinear/newton.h"

#include "base/parallel/collective.h"
#include "base/text.h"
#include "solver/nonlinear/line_search.h"
#include "solver/nonlinear/local_solve.h"

namespace tertium {

namespace attempt = constants::attempt;
namespace forcing = constants::forcing;
namespace local = constants::local;
namespace shift = constants::shift;

void NewtonSettings::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Tolerance", tolerance, "Each field's residual, over the size of its terms.",
                    dealii::Patterns::Double(1e-14, 1e-3));
  prm.add_parameter("Maximum iterations", max_iterations,
                    "Newton iterations in one attempt, before the substep is cut.",
                    dealii::Patterns::Integer(1, 100000));
}

Newton::Newton(NonlinearSystem &system, LinearSolver &solver, const NewtonSettings &settings,
               Progress &progress, const Vector &start, Vector &x)
    : system(system), layout(system.layout()), solver(solver), settings(settings),
      progress(progress), test(system, settings.tolerance, start), x(x), y(layout.ties.reduced(x)),
      target(y), right_side(layout.partition), step(layout.partition) {
  system.prescribe(target);

  // A tie that holds already must not look pending for the roundoff in its offset.
  const Vector tied = layout.ties.expanded(target);
  for (const Ties::Link &link : layout.ties.links)
    if (tied.local_element(link.follower) == x.local_element(link.follower))
      y.local_element(link.follower) = target.local_element(link.follower);
}

void Newton::begin(double first_stage, unsigned int max_shifted, Accuracy wanted) {
  relaxation = {first_stage, 0};
  most_blamed_steps = max_shifted;
  accuracy = wanted;
}

std::optional<Newton::Outcome> Newton::iterate() {
  if (!(linearize() && shorten_heat_step()))
    return Outcome::failed;
  if (is_done())
    return Outcome::converged;
  if (blamed_steps >= most_blamed_steps)
    return Outcome::unstable;
  if (iterations >= settings.max_iterations)
    return Outcome::exhausted;
  if (short_steps >= attempt::most_short_steps || relaxation.shift > shift::hopeless)
    return Outcome::failed;
  progress.poll();

  const unsigned int krylov_before = progress.krylov_iterations;
  const bool is_solved = find_direction();
  const Vector motion = layout.ties.expanded(step);
  const double length = is_solved ? find_length(motion) : 0;
  progress.detail(formatted(
      "%4u  residual %8.2e  stage %4.2f  shift %7.1e  length %8.2e  Krylov %u%s",
      progress.newton_iterations, test.relative_residual(), relaxation.stage, relaxation.shift,
      length, progress.krylov_iterations - krylov_before, is_pending ? "  pending" : ""));
  is_retrying = length == 0 && is_solved && !is_retrying && relaxation.shift == 0;
  if (length == 0) {
    if (!is_retrying)
      control.raise_shift();
    return std::nullopt;
  }
  if (!first_aim)
    first_aim.emplace(x) += motion;
  if (relaxation.shift > 0 && may_stabilize() && system.blames_barrier(x, motion))
    ++blamed_steps;
  make_move(motion, length);
  short_steps = length < attempt::short_length ? short_steps + 1 : 0;
  return std::nullopt;
}

bool Newton::is_balanced() {
  return linearize() && !is_pending && test.relative_residual() < attempt::resting_residual;
}

double Newton::find_length(const Vector &motion) {
  const Progress::Timer timer(progress, "Line search");
  return layout.has_slacks ? system.slack_length(x, motion, relaxation.shift > 0)
                           : search_line(system, relaxation, x, motion, is_moving_supports);
}

void Newton::make_move(const Vector &motion, double length) {
  take_step(motion, length);
  control.lower_shift(length);

  // Where a stiffer barrier can be had, that is the better cure: local solves would settle its
  // folds.
  if (!may_stabilize() && control.shifted_steps >= local::first_shifted_steps &&
      !is_moving_supports && layout.is_symmetric &&
      (length < 1 || control.last_shift > 0 || change > local::unsettled_change)) {
    const Progress::Timer timer(progress, "Local solves");
    const Vector before = x;
    if (const unsigned int count = solve_locally(system, relaxation, motion, x); count > 0) {
      progress.detail(formatted("%u local iterations", count));
      for (unsigned int row = 0; row < layout.energetic().end; ++row)
        y.local_element(row) += x.local_element(row) - before.local_element(row);
    }
  }
  if (control.adapt_stage({length, change, iterations == 1, is_moving_supports && length < 1},
                          system.easy_stage()))
    change = 1;
}

bool Newton::is_done() {
  reached = Accuracy::full;
  if (relaxation.stage > 0 || is_pending)
    return false;
  if (iterations == 0)
    return test.is_at_roundoff() && !layout.has_masses;
  const bool may_be_rough =
      accuracy == Accuracy::rough || (accuracy == Accuracy::adaptive && was_held_back);
  if (may_be_rough && last_length >= 1 && control.last_shift == 0 &&
      change < attempt::rough_change &&
      test.relative_residual() < (system.tangent().couplings->exist()
                                      ? attempt::rough_residual_for_couplings
                                      : attempt::rough_residual) &&
      test.relative_residual() > settings.tolerance) {
    reached = Accuracy::rough;
    return true;
  }
  return test.is_converged(x, right_side, solver);
}

bool Newton::linearize() {
  {
    const Progress::Timer timer(progress, "Assembly");
    if (!system.linearize(x, relaxation))
      return false;
  }
  test.measure(x);
  form_right_side();
  return true;
}

double Newton::heat_slope() const {
  const Range rows = layout.fields[temperature_field];
  double slope = 0;
  for (unsigned int row = rows.begin; row < rows.end; ++row)
    slope += heat_step[row - rows.begin] * system.residual().value.local_element(row);
  return dealii::Utilities::MPI::sum(slope, layout.communicator());
}

bool Newton::shorten_heat_step() {
  // The heat balance is the gradient of a convex function, whose slope along the step is bisected.
  const double allowed = -attempt::overshot_slope * std::exchange(first_heat_slope, 0);
  if (!(allowed > 0) || test.relative_residual(temperature_field) < settings.tolerance)
    return true;
  double slope = heat_slope();
  if (slope <= allowed)
    return true;
  double share = 1;
  for (unsigned int k = 0; k < attempt::most_bisections && std::abs(slope) > allowed; ++k) {
    share /= 2;
    for (std::size_t index = 0; index < heat_step.size(); ++index)
      y.local_element(layout.fields[temperature_field].begin + index) -=
          std::copysign(share, slope) * heat_step[index];
    x = layout.ties.expanded(y);
    if (!linearize())
      return false;
    slope = heat_slope();
  }
  return true;
}

void Newton::form_right_side() {
  // The prescribed values move with the step, so the first step is the tangent predictor.
  std::vector<double> moves(2);
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row) {
    const double move =
        layout.prescribed[row] ? target.local_element(row) - y.local_element(row) : 0;
    step.local_element(row) = move;
    moves[layout.energetic().contains(row) ? 0 : 1] += std::abs(move);
  }
  dealii::Utilities::MPI::sum(moves, layout.communicator(), moves);

  right_side = 0;
  if (moves[0] + moves[1] > 0)
    system.multiply(step, right_side);
  is_moving_supports = system.add_pending(right_side) || moves[0] > 0;
  is_pending = is_moving_supports || moves[1] > 0;
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row)
    right_side.local_element(row) =
        layout.prescribed[row]
            ? 0
            : -right_side.local_element(row) - system.residual().value.local_element(row);
}

double Newton::softness_of_load() const {
  const Tangent &tangent = system.tangent();
  double on_whole = 0;
  double on_solids = 0;
  for (unsigned int node = 0; node < layout.fields[displacement_field].end;
       node += layout.components) {
    // By nodes, since friction turns the load of a stiff gap into the soft rows along it.
    double square = 0, solid = 0, whole = 0;
    for (unsigned int row = node; row < node + layout.components; ++row) {
      square += std::pow(right_side.local_element(row), 2);
      solid += std::abs(tangent.solid_diagonal(row));
      whole += tangent.diagonal(row);
    }
    if (solid > 0) {
      on_whole += square / std::max(solid, whole);
      on_solids += square / solid;
    }
  }
  sum_over_ranks(layout.communicator(), on_whole, on_solids);
  return on_solids > 0 ? on_whole / on_solids : 1;
}

double Newton::linear_tolerance() const {
  // The slacks that close make up nearly all of the right side, and what is left of it goes into
  // their pressures.
  if (is_pending && layout.has_slacks)
    return forcing::predictor * softness_of_load();
  if (is_pending && layout.has_penalties)
    return forcing::predictor_with_penalties;
  if (is_pending)
    return iterations == 0 && relaxation.stage == 0 ? forcing::predictor : forcing::loose;
  if (relaxation.stage > 0)
    return forcing::loose;

  // As tight as quadratic convergence can use, and no tighter than the last step needs.
  return std::clamp(std::max({std::min(test.relative_residual(), forcing::predictor),
                              forcing::nonlinear_share * change * change,
                              test.needed_reduction() / forcing::last_margin}),
                    forcing::tightest, forcing::loose);
}

bool Newton::find_direction() {
  const double tolerance =
      std::max(layout.has_slacks && is_pending ? forcing::tightest_for_slacks : forcing::tightest,
               linear_tolerance() * (is_retrying ? forcing::sharpening : 1));
  const LinearSolver::Outcome outcome =
      solver.solve(right_side, tolerance, change > forcing::tangent_jump, step);
  if (outcome == LinearSolver::Outcome::indefinite)
    return false;
  ++iterations;
  ++progress.newton_iterations;
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row)
    if (layout.prescribed[row])
      step.local_element(row) = target.local_element(row) - y.local_element(row);
  return outcome == LinearSolver::Outcome::solved;
}

void Newton::take_step(const Vector &motion, double length) {
  change = system.take_step(x, motion, length);
  last_length = length;
  was_held_back = was_held_back || length < 1;
  if (layout.has_varying_capacity && !is_pending) {
    heat_step.assign(step.begin() + layout.fields[temperature_field].begin, step.end());
    for (double &entry : heat_step)
      entry *= std::min(length, 1.0);
    first_heat_slope = heat_slope();
  }
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row)
    if (layout.prescribed[row] && length >= 1)
      y.local_element(row) = target.local_element(row);
    else
      y.local_element(row) += (layout.energetic().contains(row) ? length : std::min(length, 1.0)) *
                              step.local_element(row);
  if (const std::optional<Vector> bend = system.bend(x, motion, length))
    for (unsigned int row = 0; row < layout.energetic().end; ++row)
      y.local_element(row) += layout.prescribed[row] ? 0 : bend->local_element(row);
  x = layout.ties.expanded(y);
}

} // namespace tertium
