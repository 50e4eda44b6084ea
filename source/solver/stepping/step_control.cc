#include "solver/stepping/step_control.h"

#include "base/text.h"

namespace tertium {
namespace {

/// A failed substep is divided by this.
constexpr double cut_factor = 4;

/// The shortest substep, over the longest: where only failures cut it, and where the error of its
/// history or of its heat does. Faces may land in a hundredth of the way.
constexpr double shortest_by_failure = 1e-3;
constexpr double shortest_by_history = 1e-4;
constexpr double shortest_by_error = 1e-7;

/// It may also be this share of the time between two stops: the least of all in a transient run,
/// and else the present one.
constexpr double pulse_resolution = 1e-4;
constexpr double steady_pulse_resolution = 1e-2;

/// It is never lost in the roundoff of the time.
constexpr double shortest_over_time = 16 * std::numeric_limits<double>::epsilon();

/// The substep that takes a jump goes this share of the way to the next stop at the most. With
/// history it must see the load before that falls back.
constexpr double jump_share = 1e-2;
constexpr double jump_share_with_history = 1e-3;

/// The first controlled substep, over the shortest. No error is known for the first two.
constexpr double first_over_shortest = 1e3;

/// That of a run with history, over the load step. One that is far too long is dear to solve.
constexpr double first_share_with_history = 1.0 / 16;

/// The next substep aims this far below the allowed error, and changes within these factors; BDF2
/// is stable up to a growth of 2.4.
constexpr double step_safety = 0.8;
constexpr double greatest_shrinking = 0.2;
constexpr double greatest_growth = 2;

} // namespace

StepControl::StepControl(const StepSettings &settings, SolutionHistory &history)
    : settings(settings), history(history) {
  double before = settings.start_time;
  for (const double stop : settings.stops)
    shortest_in_pulse =
        std::min(shortest_in_pulse, pulse_resolution * (stop - std::exchange(before, stop)));
}

bool StepControl::is_preloading() const {
  return settings.onset == StepSettings::Onset::preloaded && history.time == settings.start_time &&
         history.shortfall > 0;
}

double StepControl::clock() const {
  return is_preloading() ? settings.start_time - history.shortfall * settings.duration()
                         : history.time;
}

unsigned int StepControl::steps_since(double time) const {
  const double since = history.time - time;
  const auto [last, earlier] = history.steps;
  return since <= last / 2 ? 0 : since <= last + earlier / 2 ? 1 : 2;
}

unsigned int StepControl::steps_since_jump() const {
  const auto next = std::upper_bound(settings.jumps.begin(), settings.jumps.end(), clock());
  return next == settings.jumps.begin() ? 2 : steps_since(*std::prev(next));
}

double StepControl::shortfall_at(double time) const {
  const bool is_ramped = settings.onset == StepSettings::Onset::ramped;
  if (settings.transient && !is_ramped)
    return 0;
  const double arrival = is_ramped ? settings.end_time : end;
  return history.shortfall * (arrival - time) / (arrival - history.time);
}

double StepControl::longest_step() const {
  if (is_preloading())
    return settings.duration();
  const double longest = settings.max_step.value_or(std::numeric_limits<double>::max());
  if (steps_since_jump() > 0)
    return longest;
  const double share = settings.has_history ? jump_share_with_history : jump_share;
  const double as_at_start = first_over_shortest * shortest_by_error * settings.interval();
  return std::max(shortest_over_time * history.time,
                  std::min({longest, share * (next_goal() - history.time),
                            settings.transient ? as_at_start : longest}));
}

double StepControl::shortest_step() const {
  if (is_preloading())
    return shortest_by_failure * settings.duration();
  const double longest = std::min(settings.interval(), longest_step());
  double in_pulse = shortest_in_pulse;
  if (!settings.controls_time()) {
    const std::vector<double> &stops = settings.stops;
    const auto next = std::upper_bound(stops.begin(), stops.end(), history.time);
    in_pulse = next == stops.end()
                   ? longest
                   : steady_pulse_resolution *
                         (*next - (next == stops.begin() ? settings.start_time : next[-1]));
  }
  const double share = settings.controls_time()      ? shortest_by_error
                       : settings.controls_history() ? shortest_by_history
                                                     : shortest_by_failure;
  return std::max(shortest_over_time * history.time, std::min(share * longest, in_pulse));
}

double StepControl::first_step() const {
  return settings.controls_time() ? first_over_shortest * shortest_step()
         : settings.controls_history() && settings.starts_short
             ? first_share_with_history * settings.duration()
         : is_preloading() ? settings.duration()
                           : settings.interval();
}

double StepControl::next_goal() const {
  if (is_preloading())
    return settings.start_time;
  const double margin = std::min(shortest_by_error * settings.interval(), shortest_in_pulse);
  const auto stop =
      std::upper_bound(settings.stops.begin(), settings.stops.end(), history.time + margin);
  const double goal = stop != settings.stops.end() && *stop < end - margin ? *stop : end;
  const auto jump = std::upper_bound(settings.jumps.begin(), settings.jumps.end(), history.time);
  return jump != settings.jumps.end() ? std::min(*jump, goal) : goal;
}

double StepControl::reached() const {
  const double goal = next_goal();
  return goal - clock() < 1.5 * step ? goal : clock() + step;
}

Instant StepControl::next(double reported_time) {
  Assert(reported_time > history.time, dealii::ExcInternalError());
  end = reported_time;
  if (history.next_step == 0)
    history.next_step = first_step();
  const double left = next_goal() - clock();
  step = left / std::ceil(left / std::min(history.next_step, longest_step()) * (1 - 1e-9));

  Instant instant;
  instant.is_preloading = is_preloading();
  instant.time = instant.is_preloading ? settings.start_time : reached();
  instant.shortfall = instant.is_preloading
                          ? (settings.start_time - reached()) / settings.duration()
                          : shortfall_at(instant.time);
  instant.step = step;
  instant.start = &history.states[0];
  if (!settings.transient)
    return instant;

  // BDF2 with unequal steps. At the start and after a jump the ratio is 0: backward Euler.
  const double ratio = history.steps[0] > 0 && smooth_steps() > 0 ? step / history.steps[0] : 0;
  instant.rate_factor = (1 + 2 * ratio) / ((1 + ratio) * step);
  rate_origin.reinit(history.states[0]);
  rate_origin = history.states[0];
  rate_origin -= history.states[1];
  instant.rate_memory = ratio * ratio / (1 + 2 * ratio);
  rate_origin.sadd(instant.rate_memory, 1, history.states[0]);
  instant.rate_origin = &rate_origin;
  instant.lumps_capacity = history.time < history.lumped_until;
  return instant;
}

double StepControl::time_error(const SystemLayout &layout, const Vector &solution) const {
  const auto [last, earlier] = history.steps;
  if (earlier == 0 || smooth_steps() < 2)
    return 0;
  const Range rows = layout.fields[temperature_field];
  std::vector<double> sums(2);
  for (unsigned int row = rows.begin; row < rows.end; ++row) {
    if (layout.prescribed[row])
      continue;

    // The miss of the parabola through the last three solutions measures the third derivative.
    const double now = history.states[0].local_element(row);
    const double before = history.states[1].local_element(row);
    const double slope = (now - before) / last;
    const double curvature =
        (slope - (before - history.states[2].local_element(row)) / earlier) / (last + earlier);
    const double miss =
        solution.local_element(row) - (now + step * (slope + (step + last) * curvature));
    sums[0] += miss * miss;
    ++sums[1];
  }
  dealii::Utilities::MPI::sum(sums, layout.communicator(), sums);
  const double own = step * (step + last) / (2 * step + last);
  return sums[0] > 0 ? own / (own + step + last + earlier) * std::sqrt(sums[0] / sums[1]) : 0;
}

double StepControl::excess(const SubstepError &error) const {
  // That of the history goes with the square of the length.
  return std::max(
      settings.controls_time() ? error.heat / settings.time_tolerance : 0,
      settings.controls_history() ? std::pow(error.history / settings.history_tolerance, 1.5) : 0);
}

bool StepControl::is_short_enough(const SubstepError &error) const {
  // No shorter substep divides a jump.
  return steps_since_jump() == 0 || !(excess(error) > 1 && step > 2 * shortest_step());
}

double StepControl::length_after(const SubstepError &error) const {
  // A stop may have made this substep far shorter than it had to be.
  const bool takes_jump = steps_since_jump() == 0;
  const double over = takes_jump ? 0 : excess(error);
  const bool keeps_length =
      !settings.transient &&
      (takes_jump || (!is_preloading() && reached() == next_goal() && !settings.stops.empty() &&
                      over < std::pow(step_safety, 3)));
  return std::max(
      {shortest_step(), keeps_length ? history.next_step : 0,
       step * std::clamp(step_safety / std::cbrt(over), greatest_shrinking, greatest_growth)});
}

void StepControl::refine(const SubstepError &error) {
  history.next_step = length_after(error);
  was_refined = true;
}

void StepControl::shorten(double share) {
  history.next_step = std::max(shortest_step(), share * step);
}

void StepControl::cut_after_failure() {
  ++history.cutbacks;
  history.next_step = step / cut_factor;
}

void StepControl::commit(const Instant &instant, Vector solution, const SubstepError &error) {
  Assert(instant.step == step, dealii::ExcMessage("That is not the substep that was chosen last."));
  const bool was_preloading = is_preloading();
  history.next_step = length_after(error);

  // What spoilt the longer substep, such as the onset of sliding, may still lie ahead.
  if (std::exchange(was_refined, false) && settings.controls_history())
    history.next_step = std::min(history.next_step, step);
  history.states[2].swap(history.states[1]);
  history.states[1].swap(history.states[0]);
  history.states[0].swap(solution);
  history.steps = {step, history.steps[0]};
  history.time = instant.time;
  history.shortfall = instant.shortfall;
  ++history.substeps;
  if (was_preloading && !is_preloading())
    history.next_step = 0;
}

std::string StepControl::describe_standstill() const {
  return is_preloading() ? formatted("No convergence beyond %.3g%% of the loads at t = %g.",
                                     100 * (1 - history.shortfall), settings.start_time)
                         : formatted("No convergence beyond t = %.6g, even in steps of %.2g.",
                                     history.time, step);
}

} // namespace tertium
