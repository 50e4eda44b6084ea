// The members of Stepper that choose how long a substep is, and judge it by its error.
#include "base/text.h"
#include "solver/stepper.h"

namespace tertium {
namespace {

/// The shortest substep, over the longest: where only failures cut it, and where its error does.
constexpr double shortest_by_failure = 1e-3;
constexpr double shortest_by_error = 1e-7;

/// It may also be this share of the time between two stops, unless that is only the second share of
/// the whole and so the two sides of a jump.
constexpr double pulse_resolution = 1e-4;
constexpr double least_pulse = 1e-8;

/// The first controlled substep, over the shortest. No error is known for the first two.
constexpr double first_over_shortest = 1e3;

/// That of a run with history, over the whole time. One that is far too long is dear to solve.
constexpr double first_share_with_history = 1.0 / 16;

/// The next substep aims this far below the allowed error, and changes within these factors; BDF2
/// is stable up to a growth of 2.4.
constexpr double step_safety = 0.8;
constexpr double greatest_shrinking = 0.2;
constexpr double greatest_growth = 2;

} // namespace

Stepper::Stepper(NonlinearSystem &system, LinearSolver &solver, Tuner &tuner,
                 const StepperSettings &settings, Progress &progress, SolutionHistory &history,
                 Remesher *remesher)
    : parts{&system, &solver, &tuner}, remesher(remesher), settings(settings), progress(progress),
      history(history) {
  for (std::size_t k = 1; k < settings.stops.size(); ++k)
    if (const double gap = settings.stops[k] - settings.stops[k - 1];
        gap > least_pulse * settings.end_time)
      shortest_in_pulse = std::min(shortest_in_pulse, pulse_resolution * gap);
}

double Stepper::shortest_step() const {
  const double longest =
      std::min(settings.interval(), settings.max_step.value_or(settings.interval()));
  return settings.controls_time() ? std::min(shortest_by_error * longest, shortest_in_pulse)
                                  : shortest_by_failure * longest;
}

double Stepper::first_step() const {
  return settings.controls_time() ? first_over_shortest * shortest_step()
         : settings.controls_history() && settings.starts_short
             ? first_share_with_history * settings.end_time
             : settings.interval();
}

double Stepper::next_goal(double end) const {
  const double margin = std::min(shortest_by_error * settings.interval(), shortest_in_pulse);
  const auto stop =
      std::upper_bound(settings.stops.begin(), settings.stops.end(), history.time + margin);
  return stop != settings.stops.end() && *stop < end - margin ? *stop : end;
}

bool Stepper::keeps_bounds(const Substep &substep, Attempt &attempt) {
  const Overshoot overshoot = parts.system->find_overshoot(substep.candidate, history.bounds);
  attempt.bounds = overshoot.bounds;
  const bool is_lumped = substep.instant.lumps_capacity;
  if (overshoot.crossing_time > 0 && !is_lumped) {
    history.lumped_until =
        std::nextafter(history.time + overshoot.crossing_time, std::numeric_limits<double>::max());
    shocked_place = overshoot.place;
    return false;
  }
  if (substep.is_reported && is_lumped && !std::exchange(has_told_of_lumping, true))
    progress.notice(formatted("The cells at %s are too coarse for so sudden a change of "
                              "temperature. Until t = %.3g the heat capacity is lumped, "
                              "which keeps the temperature from going the wrong way but lets heat "
                              "run ahead. Use thinner cells there.",
                              shocked_place, history.lumped_until));
  if (substep.is_reported && overshoot.excess > 0 && !std::exchange(has_told_of_overshoot, true))
    progress.notice(formatted("The temperature near %s still goes the wrong way, by %.3g at t = "
                              "%.6g. Use thinner cells there, or 'Degree = 1'.",
                              overshoot.place, overshoot.excess, substep.instant.time));
  return true;
}

bool Stepper::plan_next_step(const Substep &substep, double error, double step, double end) {
  // That of the history goes with the square of the step, and that of the heat with its cube.
  if (settings.controls_history())
    error = std::max(error,
                     std::pow((parts.system->history_error() + parts.tuner->path_error(substep)) /
                                  settings.history_tolerance,
                              1.5));

  if (settings.controls_history())
    progress.detail(formatted("t = %.6g: error of the substep %.1e", substep.instant.time, error));

  // A stop may have made this step far shorter than it had to be.
  const bool keeps_length = !settings.transient && substep.instant.time == next_goal(end) &&
                            !settings.stops.empty() && error < std::pow(step_safety, 3);
  history.next_step = std::max(
      {shortest_step(), keeps_length ? history.next_step : 0,
       step * std::clamp(step_safety / std::cbrt(error), greatest_shrinking, greatest_growth)});
  return !(error > 1 && step > 2 * shortest_step());
}

double Stepper::time_error(const Vector &candidate, double step) {
  const NonlinearSystem &system = *parts.system;
  const SystemLayout &layout = system.layout();
  const Range rows = layout.fields[temperature_field];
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
  const double travel = system.roundoff_scales(moved)[temperature_field];
  tried_range =
      std::max({history.diffusive_range, layout.diffusive_spread(candidate), travel,
                system.expected_warming(),
                least_relative_range * system.roundoff_scales(candidate)[temperature_field]});
  if (sums[0] == 0)
    return 0;
  const double own = step * (step + last) / (2 * step + last);
  return own / (own + step + last + earlier) * std::sqrt(sums[0] / sums[1]) /
         (settings.time_tolerance * tried_range);
}

} // namespace tertium
