#include "solver/newton.h"

#include "solver/line_search.h"

#include <boost/format.hpp>

namespace tertium {

Newton::Newton(NonlinearSystem &system, LinearSolver &solver, const NewtonSettings &settings,
               Progress &progress, const Vector &start, Vector &x)
    : system(system), layout(system.layout()), solver(solver), settings(settings),
      progress(progress), test(system, settings.tolerance, start), x(x), target(x),
      right_side(layout.partition), step(layout.partition) {
  system.prescribe(target);
}

Newton::Outcome Newton::solve(double first_stage, unsigned int max_shifted, Accuracy accuracy) {
  relaxation = {first_stage, 0};
  unsigned int short_steps = 0;
  unsigned int blamed_steps = 0;
  while (linearize() && rebalance()) {
    if (is_done(accuracy))
      return Outcome::converged;
    if (blamed_steps >= max_shifted)
      return Outcome::unstable;
    if (iterations >= settings.max_iterations)
      return Outcome::exhausted;
    if (short_steps >= 10 || relaxation.shift > 1e4)
      return Outcome::failed;
    progress.poll();

    const unsigned int krylov_before = progress.krylov_iterations;
    double length = 0;
    if (find_direction()) {
      const Progress::Timer timer(progress, "Line search");
      length = search_line(system, x, step, is_moving_supports, relaxation.shift > 0);
    }
    progress.detail(
        (boost::format("%4u  residual %8.2e  stage %4.2f  shift %7.1e  length %8.2e  Krylov %u") %
         progress.newton_iterations % test.relative_residual() % relaxation.stage %
         relaxation.shift % length % (progress.krylov_iterations - krylov_before))
            .str());
    if (length == 0) {
      raise_shift();
      continue;
    }
    shifted_steps += relaxation.shift > 0 ? 1 : 0;
    if (relaxation.shift > 0 && max_shifted <= settings.max_iterations &&
        system.blames_barrier(x, step))
      ++blamed_steps;
    take_step(length);
    lower_shift(length);
    adapt_stage(length);
    short_steps = length < 1e-3 ? short_steps + 1 : 0;
  }
  return Outcome::failed;
}

bool Newton::is_done(Accuracy accuracy) {
  constexpr double rough_change = 0.2;
  constexpr double rough_residual = 1e-3;
  if (relaxation.stage > 0 || is_pending)
    return false;
  if (iterations == 0)
    return test.is_at_roundoff();
  if (accuracy == Accuracy::rough && last_length >= 1 && last_shift == 0 && change < rough_change &&
      test.relative_residual() < rough_residual)
    return true;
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

bool Newton::rebalance() {
  // Steps that change conductances manyfold can make the diffusive field overshoot, and a tangent
  // taken there sends it further still. It is then solved for alone.
  const double spread = layout.diffusive_spread(x);
  if (is_pending || iterations == 0 || test.relative_residual(SystemLayout::diffusive) < 0.02)
    balanced_spread = spread;
  if (spread <= 1.1 * balanced_spread)
    return true;
  balanced_spread = spread;
  if (!solver.solve_diffusive(right_side, step))
    return true;
  step += x;
  balanced_spread = std::min(spread, layout.diffusive_spread(step));
  if (balanced_spread == spread)
    return true;
  x = step;
  return linearize();
}

void Newton::form_right_side() {
  // The prescribed values move with the step, so the first step is the tangent predictor.
  std::vector<double> moves(2);
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row) {
    const double move =
        layout.prescribed[row] ? target.local_element(row) - x.local_element(row) : 0;
    step.local_element(row) = move;
    moves[layout.energetic().contains(row) ? 0 : 1] += std::abs(move);
  }
  dealii::Utilities::MPI::sum(moves, layout.communicator(), moves);
  is_moving_supports = moves[0] > 0;
  is_pending = moves[0] + moves[1] > 0;

  right_side = 0;
  if (is_pending)
    system.tangent().multiply(system.tangent().rows(), step, right_side);
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row)
    right_side.local_element(row) =
        layout.prescribed[row]
            ? 0
            : -right_side.local_element(row) - system.residual().value.local_element(row);
}

double Newton::linear_tolerance() const {
  constexpr double loose = 0.03;
  if (is_pending && iterations == 0 && relaxation.stage == 0)
    return loose / 10;
  if (is_pending || relaxation.stage > 0)
    return loose;

  // As tight as quadratic convergence can use, and no tighter than the last step needs.
  return std::clamp(
      std::max({test.relative_residual(), 0.3 * change * change, test.needed_reduction() / 5}),
      1e-7, loose);
}

bool Newton::find_direction() {
  const LinearSolver::Outcome outcome =
      solver.solve(right_side, linear_tolerance(), change > 0.3, step);
  if (outcome == LinearSolver::Outcome::indefinite)
    return false;
  ++iterations;
  ++progress.newton_iterations;
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row)
    if (layout.prescribed[row])
      step.local_element(row) = target.local_element(row) - x.local_element(row);
  return outcome == LinearSolver::Outcome::solved;
}

void Newton::take_step(double length) {
  change = system.take_step(x, step, length);
  last_length = length;
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row)
    if (layout.prescribed[row] && length >= 1)
      x.local_element(row) = target.local_element(row);
    else
      x.local_element(row) += (layout.energetic().contains(row) ? length : std::min(length, 1.0)) *
                              step.local_element(row);
}

void Newton::raise_shift() {
  relaxation.shift = relaxation.shift > 0 ? 4 * relaxation.shift
                     : last_shift > 0     ? std::max(1e-6, last_shift / 4)
                                          : 0.02;
}

void Newton::lower_shift(double length) {
  last_shift = relaxation.shift;
  constexpr double trusted_length = 0.7; // After a shorter step the shift is still of use.
  if (length > trusted_length)
    relaxation.shift /= 4;
  if (relaxation.shift < 2e-3)
    relaxation.shift = 0;
}

void Newton::adapt_stage(double length) {
  constexpr unsigned int longest_crawl = 10; // Shortened steps, before the barrier is raised.

  // A snap-through costs least at a high stage, so after a shift the stage must settle well.
  const bool is_settled = shifted_steps == 0 ? change < 0.7 : change < 0.3 && last_shift == 0;
  const double stage = relaxation.stage;
  if (stage_drop == 0 && length < 0.03) {
    relaxation.stage = std::min(system.easy_stage(), stage + 1);
  } else if (stage_drop == 0 && length < 1 && ++crawled > longest_crawl) {
    relaxation.stage = std::min(system.easy_stage(), stage + 2);
    crawled = 0;
  } else if (stage > 0 && length >= 1 && is_settled) {
    // Where the barrier hardly matters, it comes down ever faster.
    stage_drop = change < 0.05 ? std::max(2.0, 2 * stage_drop) : usual_stage_drop;
    relaxation.stage = stage_below(stage, stage_drop);
  }
  if (relaxation.stage != stage)
    change = 1;
}

} // namespace tertium
