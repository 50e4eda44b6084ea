#include "solver/stepper.h"

#include <tertium/base/errors.h>

#include <boost/format.hpp>

namespace tertium {

Stepper::Stepper(NonlinearSystem &system, LinearSolver &solver, Tuner &tuner,
                 const StepperSettings &settings, double ramp_time, Progress &progress,
                 History &history)
    : system(system), solver(solver), tuner(tuner), settings(settings), ramp_time(ramp_time),
      progress(progress), history(history), rate_origin(system.layout().partition) {}

void Stepper::advance(double end, double interval) {
  const bool controls_error = settings.transient && settings.time_tolerance > 0;
  const double shortest = (controls_error ? 1e-7 : 1e-3) * std::min(interval, settings.max_step);
  if (history.next_step == 0)
    history.next_step = controls_error ? 1e3 * shortest : interval;

  for (;;) {
    const double left = end - history.time;
    const double step =
        left / std::ceil(left / std::min(history.next_step, settings.max_step) * (1 - 1e-9));
    const Instant instant = instant_after(step, end);
    Substep substep(system, solver, settings.newton, progress, tuner, instant, history.states[0],
                    instant.time == end);
    bool has_converged = solve(substep, step);
    const double error = has_converged && controls_error ? time_error(substep.candidate, step) : 0;
    history.next_step = std::max(shortest, step * std::clamp(0.8 / std::cbrt(error), 0.2, 2.0));
    if (error > 1 && step > 2 * shortest)
      continue;

    has_converged = has_converged && tuner.settle(substep);
    exhausted_attempts += substep.exhausted_attempts;
    if (!has_converged) {
      if (step < 2 * shortest || exhausted_attempts >= 6)
        throw RunError((boost::format("No convergence beyond t = %.6g, even in steps of %.2g. %s") %
                        history.time % step % substep.last_failure)
                           .str());
      progress.detail((boost::format("cutting the step to %.3g") % (step / 4)).str());
      tuner.retreat();
      ++history.cutbacks;
      history.next_step = step / 4;
      continue;
    }

    history.states[2].swap(history.states[1]);
    history.states[1].swap(history.states[0]);
    history.states[0].swap(substep.candidate);
    history.steps = {step, history.steps[0]};
    history.time = instant.time;
    ++history.substeps;
    if (history.time == end)
      exhausted_attempts = 0;
    return;
  }
}

Instant Stepper::loads_at(double time, double ramp_time, const StepperSettings &settings) {
  return {time, settings.transient ? 0 : std::max(0.0, 1 - time / ramp_time)};
}

Instant Stepper::instant_after(double step, double end) {
  Instant instant =
      loads_at(end - history.time < 1.5 * step ? end : history.time + step, ramp_time, settings);
  if (!settings.transient)
    return instant;

  // BDF2 with unequal steps. With no earlier step the ratio is 0, which gives backward Euler.
  const double ratio = history.steps[0] > 0 ? step / history.steps[0] : 0;
  instant.rate_factor = (1 + 2 * ratio) / ((1 + ratio) * step);
  rate_origin = history.states[0];
  rate_origin -= history.states[1];
  rate_origin.sadd(ratio * ratio / (1 + 2 * ratio), 1, history.states[0]);
  instant.rate_origin = &rate_origin;
  return instant;
}

bool Stepper::solve(Substep &substep, double step) {
  // The first substep often closes the contacts. Later ones start near their solution.
  const Newton::Accuracy accuracy = tuner.begin(history.substeps == 0);
  if (history.substeps == 0)
    return substep.from_easy_stage(accuracy);
  system.set_instant(substep.instant);
  return substep.from_guess(predict(step), accuracy);
}

Vector Stepper::predict(double step) {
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
    return x;
  secant += x;
  system.prescribe(secant);
  return std::isfinite(system.energy(x, secant)) ? secant : x;
}

double Stepper::time_error(const Vector &candidate, double step) {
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
