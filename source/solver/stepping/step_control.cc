#include "solver/stepping/step_control.h"

#include "base/text.h"
#include "solver/stepping/backward_difference.h"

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

/// The substeps that open a smooth stretch are of first order, and so must be too short to matter
/// to the vibrations of a whole part.
constexpr double opening_over_crossing = 0.01;
constexpr double opening_over_transit = 0.5;

/// The shortest time step with inertia. A shorter one would turn the media's errors into speed.
constexpr double shortest_over_transit = 0.02;

/// Accelerations need more digits of the time than rates do.
constexpr double shortest_motion_over_time = 1e-12;

/// A time step goes this share of the way to an impact.
constexpr double approach_share = 0.95;

/// The next substep aims this far below the allowed error, and changes within these factors; BDF2
/// is stable up to a growth of 2.4.
constexpr double step_safety = 0.8;
constexpr double greatest_shrinking = 0.2;
constexpr double greatest_growth = 2;

} // namespace

StepControl::StepControl(const StepSettings &settings, SolutionHistory &history, WaveTimes waves)
    : settings(settings), history(history), waves(waves) {
  double before = settings.start_time;
  for (const double stop : settings.stops)
    shortest_in_pulse =
        std::min(shortest_in_pulse, pulse_resolution * (stop - std::exchange(before, stop)));
}

bool StepControl::is_preloading() const {
  return settings.onset == StepSettings::Onset::preloaded && history.time == settings.start_time &&
         history.shortfall > 0;
}

MotionFormula::Stage StepControl::stage() const {
  return MotionFormula::stage_after(steps_since_jump() > 0 ? history.smooth_substeps : 0);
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
  if (settings.runs_in_time() && !is_ramped)
    return 0;
  const double arrival = is_ramped ? settings.end_time : end;
  return history.shortfall * (arrival - time) / (arrival - history.time);
}

double StepControl::longest_step() const {
  if (is_preloading())
    return settings.duration();
  double longest = settings.max_step.value_or(std::numeric_limits<double>::max());
  if (settings.has_inertia && stage() == MotionFormula::opening)
    longest = std::min(longest, std::max(std::min(opening_over_transit * waves.transit,
                                                  opening_over_crossing * waves.crossing),
                                         shortest_motion_over_time * history.time));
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
  if (settings.has_inertia)
    return std::max(shortest_motion_over_time * history.time,
                    std::min({settings.controls_time() ? share * longest : longest, in_pulse,
                              shortest_over_transit * std::min(waves.transit, longest)}));
  return std::max(shortest_over_time * history.time, std::min(share * longest, in_pulse));
}

double StepControl::first_step() const {
  return settings.has_inertia       ? settings.interval()
         : settings.controls_time() ? first_over_shortest * shortest_step()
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
  return goal - clock() < 1.5 * step && stage() != MotionFormula::trapezoidal ? goal
                                                                              : clock() + step;
}

void StepControl::expect_impact(double time) {
  if (stage() == MotionFormula::trapezoidal && settings.controls_motion())
    history.next_step = std::min(history.next_step,
                                 std::max({approach_share * time, waves.transit, shortest_step()}));
}

void StepControl::choose_length() {
  const double left = next_goal() - clock();
  const double share = MotionFormula::share_of(stage());
  if (stage() != MotionFormula::closing) {
    step =
        share * left / std::ceil(left / std::min(history.next_step, longest_step()) * (1 - 1e-9));
    return;
  }
  step = share * (was_shortened ? history.next_step : history.steps[0] / (1 - share));
  if (left < 2 * step)
    step = left < 1.001 * step ? left : left / 2;
}

Instant StepControl::next(double reported_time) {
  Assert(reported_time > history.time, dealii::ExcInternalError());
  end = reported_time;
  if (history.next_step == 0)
    history.next_step = first_step();
  choose_length();

  Instant instant;
  instant.is_preloading = is_preloading();
  instant.time = instant.is_preloading ? settings.start_time : reached();
  instant.shortfall = instant.is_preloading
                          ? (settings.start_time - reached()) / settings.duration()
                          : shortfall_at(instant.time);
  instant.step = step;
  instant.start = &history.states[0];
  if (settings.has_inertia)
    instant.motion = MotionFormula(stage(), step, history.steps[0], euler_share);
  if (settings.transient)
    add_heat_formula(instant);
  return instant;
}

void StepControl::add_heat_formula(Instant &instant) {
  // At the start and after a jump, the substep before says nothing.
  const double ratio = history.steps[0] > 0 && smooth_steps() > 0 ? step / history.steps[0] : 0;
  const BackwardDifference formula(step, ratio);
  instant.rate_factor = formula.factor;
  rate_origin.reinit(history.states[0]);
  rate_origin = history.states[0];
  rate_origin -= history.states[1];
  instant.rate_memory = formula.memory;
  rate_origin.sadd(instant.rate_memory, 1, history.states[0]);
  instant.rate_origin = &rate_origin;
  instant.lumps_capacity = history.time < history.lumped_until;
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
  // Those of the history and the motion go with the square of the length.
  return std::max(
      {settings.controls_time() ? error.heat / settings.time_tolerance : 0,
       settings.controls_history() ? std::pow(error.history / settings.history_tolerance, 1.5) : 0,
       settings.controls_motion() ? std::pow(error.motion / settings.motion_tolerance, 1.5) : 0});
}

bool StepControl::is_short_enough(const SubstepError &error) const {
  // No shorter substep divides a jump.
  return steps_since_jump() == 0 || !(excess(error) > 1 && span() > 2 * shortest_step());
}

double StepControl::length_after(const SubstepError &error) const {
  // A stop may have made this substep far shorter than it had to be.
  const bool takes_jump = steps_since_jump() == 0;
  const double over = takes_jump ? 0 : excess(error);
  const bool keeps_length =
      !settings.runs_in_time() &&
      (takes_jump || (!is_preloading() && reached() == next_goal() && !settings.stops.empty() &&
                      over < std::pow(step_safety, 3)));
  const double growth = std::pow(greatest_growth, stage() == MotionFormula::opening ? 1 : 2);
  return std::max({shortest_step(), keeps_length ? history.next_step : 0,
                   span() * std::clamp(step_safety / std::cbrt(over), greatest_shrinking, growth)});
}

void StepControl::try_again(double next_span) {
  history.next_step = next_span;
  was_shortened = true;
}

void StepControl::refine(const SubstepError &error) {
  try_again(length_after(error));
  was_refined = true;
}

void StepControl::shorten(double share) {
  try_again(std::max(shortest_step(), share * span()));
}

void StepControl::cut_after_failure() {
  ++history.cutbacks;
  try_again(span() / cut_factor);
}

void StepControl::commit(const Instant &instant, Vector solution, const SubstepError &error) {
  Assert(instant.step == step, dealii::ExcMessage("That is not the substep that was chosen last."));
  const bool was_preloading = is_preloading();

  // The first substep of a pair is the longer one, and so says more.
  history.next_step = stage() == MotionFormula::closing
                          ? std::min(history.next_step, length_after(error))
                          : length_after(error);

  // What spoilt the longer substep, such as the onset of sliding, may still lie ahead.
  if (std::exchange(was_refined, false) && settings.controls_history())
    history.next_step = std::min(history.next_step, span());
  was_shortened = false;
  euler_share = 0;
  if (settings.has_inertia)
    history.smooth_substeps = (steps_since_jump() > 0 ? history.smooth_substeps : 0) + 1;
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
