#include "solver/stepper.h"

#include <tertium/base/errors.h>

#include <boost/format.hpp>

namespace tertium {

Stepper::Stepper(NonlinearSystem &system, LinearSolver &solver, const StepperSettings &settings,
                 double ramp_time, Progress &progress, History &history)
    : system(system), solver(solver), settings(settings), ramp_time(ramp_time), progress(progress),
      history(history), candidate(system.layout().partition), rate_origin(candidate) {}

void Stepper::advance(double end, double interval) {
  const bool controls_error = settings.transient && settings.time_tolerance > 0;
  const double shortest = (controls_error ? 1e-7 : 1e-3) * std::min(interval, settings.max_step);
  if (history.next_step == 0)
    history.next_step = controls_error ? 1e3 * shortest : interval;

  for (unsigned int reinforcement = history.reinforcement;;) {
    const double left = end - history.time;
    const double step =
        left / std::ceil(left / std::min(history.next_step, settings.max_step) * (1 - 1e-9));
    Instant instant = instant_after(step, end);
    instant.reinforcement = reinforcement;
    const bool has_converged = solve(instant, step);
    reinforcement = instant.reinforcement;
    if (!has_converged) {
      if (step < 2 * shortest || exhausted_attempts >= 6)
        throw RunError((boost::format("No convergence beyond t = %.6g, even in steps of %.2g. %s") %
                        history.time % step % last_failure)
                           .str());
      progress.detail((boost::format("cutting the step to %.3g") % (step / 4)).str());
      ++history.cutbacks;
      history.next_step = step / 4;
      continue;
    }

    const double error = controls_error ? time_error(step) : 0;
    history.next_step = std::max(shortest, step * std::clamp(0.8 / std::cbrt(error), 0.2, 2.0));
    if (error > 1 && step > 2 * shortest)
      continue;
    history.states[2].swap(history.states[1]);
    history.states[1].swap(history.states[0]);
    history.states[0].swap(candidate);
    history.steps = {step, history.steps[0]};
    history.time = instant.time;
    history.reinforcement = reinforcement;
    ++history.substeps;
    if (history.time == end)
      exhausted_attempts = 0;
    return;
  }
}

Instant Stepper::instant_after(double step, double end) {
  Instant instant;
  instant.time = end - history.time < 1.5 * step ? end : history.time + step;
  if (!settings.transient) {
    instant.shortfall = std::max(0.0, 1 - instant.time / ramp_time);
    return instant;
  }

  // BDF2 with unequal steps. With no earlier step the ratio is 0, which gives backward Euler.
  const double ratio = history.steps[0] > 0 ? step / history.steps[0] : 0;
  instant.rate_factor = (1 + 2 * ratio) / ((1 + ratio) * step);
  rate_origin = history.states[0];
  rate_origin -= history.states[1];
  rate_origin.sadd(ratio * ratio / (1 + 2 * ratio), 1, history.states[0]);
  instant.rate_origin = &rate_origin;
  return instant;
}

bool Stepper::solve(Instant &instant, double step) {
  // The first substep, which often closes the contacts, starts from the easy stage. Later ones
  // start from the last solution as it is, and fall back to that stage.
  bool from_easy_stage = history.substeps == 0;
  for (;;) {
    const Newton::Outcome outcome = attempt(instant, step, from_easy_stage);
    if (outcome == Newton::Outcome::converged)
      return true;
    last_failure = system.describe_weakest_point();
    exhausted_attempts += outcome == Newton::Outcome::exhausted ? 1 : 0;
    if (outcome == Newton::Outcome::unstable)
      progress.notice(system.describe_reinforcement(++instant.reinforcement));
    else if (std::exchange(from_easy_stage, true) || system.easy_stage() == 0)
      return false;
  }
}

Newton::Outcome Stepper::attempt(const Instant &instant, double step, bool from_easy_stage) {
  system.set_instant(instant);
  candidate = history.states[0];
  if (!from_easy_stage)
    predict(step);
  const unsigned int max_shifted = system.describe_reinforcement(instant.reinforcement + 1).empty()
                                       ? std::numeric_limits<unsigned int>::max()
                                   : instant.reinforcement == 0 ? 25
                                                                : 150;
  return Newton(system, solver, settings.newton, progress, history.states[0], candidate)
      .solve(from_easy_stage ? system.easy_stage() : 0, max_shifted);
}

void Stepper::predict(double step) {
  const SystemLayout &layout = system.layout();
  const Vector &x = history.states[0];
  Vector secant = x;
  secant -= history.states[1];
  secant *= step / history.steps[0];
  Vector target = x;
  system.prescribe(target);

  // The secant is worth following only while the supports keep moving as they did.
  std::vector<double> sizes(4);
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row)
    if (layout.prescribed[row]) {
      const double move = target.local_element(row) - x.local_element(row);
      const std::size_t first = layout.energetic().contains(row) ? 0 : 2;
      sizes[first] += std::abs(move);
      sizes[first + 1] += std::abs(move - secant.local_element(row));
      secant.local_element(row) = move;
    }
  dealii::Utilities::MPI::sum(sizes, layout.communicator(), sizes);
  if (sizes[0] == 0 || sizes[1] > 1e-6 * sizes[0] || sizes[3] > 0.1 * sizes[2] ||
      system.safe_length(x, secant) < 1)
    return;
  candidate += secant;
  system.prescribe(candidate);
  if (!std::isfinite(system.energy(x, candidate)))
    candidate = x;
}

double Stepper::time_error(double step) {
  const SystemLayout &layout = system.layout();
  const Range rows = layout.fields[SystemLayout::diffusive];
  const auto [last, earlier] = history.steps;
  std::vector<double> sums(2);
  for (unsigned int row = rows.begin; row < rows.end; ++row) {
    const double next = candidate.local_element(row);
    const double now = history.states[0].local_element(row);
    if (earlier == 0 || layout.prescribed[row])
      continue;

    // The miss of the parabola through the last three solutions measures the third derivative.
    const double before = history.states[1].local_element(row);
    const double slope = (now - before) / last;
    const double curvature =
        (slope - (before - history.states[2].local_element(row)) / earlier) / (last + earlier);
    const double miss = next - (now + step * (slope + (step + last) * curvature));
    sums[0] += miss * miss;
    ++sums[1];
  }
  dealii::Utilities::MPI::sum(sums, layout.communicator(), sums);

  // A body that warms evenly has no spread, so how far it has come counts too.
  Vector moved = candidate;
  moved -= system.initial_state();
  const double travel = system.roundoff_scales(moved)[SystemLayout::diffusive];
  history.diffusive_range =
      std::max({history.diffusive_range, layout.diffusive_spread(candidate), travel,
                1e-8 * system.roundoff_scales(candidate)[SystemLayout::diffusive]});
  if (sums[0] == 0)
    return 0;
  const double own = step * (step + last) / (2 * step + last);
  return own / (own + step + last + earlier) * std::sqrt(sums[0] / sums[1]) /
         (settings.time_tolerance * history.diffusive_range);
}

} // namespace tertium
