#include "solver/stepper.h"

#include <tertium/base/errors.h>

#include "base/text.h"

namespace tertium {
namespace {

/// A failed substep is divided by this.
constexpr double cut_factor = 4;

/// One that has gone too far for the mesh is cut to this share at the most.
constexpr double least_cut = 0.8;

/// Attempts that use up their iterations are dear, so one reported step may have only this many,
/// and its failed attempts no more iterations than those.
constexpr unsigned int most_exhausted_attempts = 6;

/// The secant is followed while prescribed values miss it by less than this share of their move.
/// A miss of the supports would land in their first layer of cells.
constexpr double support_miss = 1e-6;
constexpr double temperature_miss = 0.1;

/// With slacks, Newton's method makes up for a miss of up to this share, as of a part that turns.
constexpr double turning_miss = 0.2;

/// The loads that are there at t = 0 come on over the first reported step of a steady run.
Instant loads_at(double time, const StepperSettings &settings) {
  return {time, settings.transient ? 0 : std::max(0.0, 1 - time / settings.interval())};
}

} // namespace

void StepperSettings::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("End time", end_time, "t runs from 0 to this.", positive());
  prm.add_parameter("Steps", steps,
                    "How many evenly spaced states are reported. The solver takes the substeps it "
                    "needs between them.",
                    dealii::Patterns::Integer(1, 1000000));
  add_optional(prm, "Maximum time step", max_step, "The longest substep.", positive());
  prm.add_parameter("Time tolerance", time_tolerance,
                    "The RMS error allowed in one transient substep, over the range of the "
                    "temperature. 0 turns the control off.",
                    dealii::Patterns::Double(0, 1));
  prm.add_parameter(
      "History tolerance", history_tolerance,
      "The relative error allowed in one substep of plastic flow or friction. 0 turns the control "
      "off.",
      dealii::Patterns::Double(0, 1));
}

void StepperSettings::finish_parameters() {
  if (max_step && *max_step < 1e-8 * end_time)
    throw ParameterError("Maximum time step",
                         "'Maximum time step' must be at least 1e-8 times 'End time'.");
}

void Stepper::advance(double end) {
  const double longest = settings.max_step.value_or(std::numeric_limits<double>::max());
  const double shortest = shortest_step();
  if (history.next_step == 0)
    history.next_step = first_step();

  for (bool was_too_coarse = false;;) {
    progress.poll();
    const double left = next_goal(end) - history.time;
    const double step = left / std::ceil(left / std::min(history.next_step, longest) * (1 - 1e-9));
    const unsigned int iterations_before = progress.newton_iterations;
    Attempt tried = attempt(step, end);
    if (tried.outcome == Attempt::solved) {
      history.states[2].swap(history.states[1]);
      history.states[1].swap(history.states[0]);
      history.states[0].swap(tried.solution);
      history.steps = {step, history.steps[0]};
      history.time = tried.time;
      history.bounds = tried.bounds;
      history.diffusive_range = std::max(history.diffusive_range, tried_range);
      ++history.substeps;

      // What spoilt the longer substep, such as the onset of sliding, may still lie ahead.
      if (was_too_coarse && settings.controls_history())
        history.next_step = std::min(history.next_step, step);
      parts.system->commit();
      if (remesher != nullptr)
        remesher->commit();
      if (history.time == end)
        exhausted_attempts = failed_iterations = 0;
      return;
    }

    if (remesher != nullptr) {
      remesher->undo();
      parts = remesher->parts();
    }
    if (tried.outcome == Attempt::too_coarse) {
      was_too_coarse = true;
      continue;
    }
    if (tried.outcome == Attempt::failed)
      failed_iterations += progress.newton_iterations - iterations_before;
    if (step < 2 * shortest || exhausted_attempts >= most_exhausted_attempts ||
        failed_iterations > most_exhausted_attempts * std::max(settings.newton.max_iterations,
                                                               NewtonSettings().max_iterations))
      throw RunError(formatted("No convergence beyond t = %.6g, even in steps of %.2g. %s",
                               history.time, step, tried.failure));
    if (tried.outcome == Attempt::too_far) {
      history.next_step = std::max(shortest, std::min(tried.share, least_cut) * step);
    } else {
      parts.tuner->retreat();
      ++history.cutbacks;
      history.next_step = step / cut_factor;
    }
    progress.detail(formatted("cutting the step to %.3g", history.next_step));
  }
}

Stepper::Attempt Stepper::attempt(double step, double end) {
  if (remesher != nullptr)
    parts = remesher->parts();
  Attempt result;
  const Instant instant = instant_after(step, end);
  result.time = instant.time;

  // Under a held load, a change of the constants would look like creep.
  if (history.substeps > 0 && parts.tuner->plans_change() && rests_until(instant))
    parts.tuner->drop_plan();

  // The first substep often closes the contacts. Later ones start near their solution.
  Newton::Accuracy accuracy = parts.tuner->begin(history.substeps == 0);
  std::optional<Vector> extrapolated;
  if (history.substeps > 0) {
    parts.system->set_instant(instant);
    extrapolated = extrapolate(step);
  }
  result.solution = extrapolated.value_or(history.states[0]);
  Remesher::Fit fit;
  if (remesher != nullptr) {
    fit = remesher->fit_guess(result.solution, instant.time == end);
    accuracy = Newton::Accuracy::rough;
  }
  if (fit.verdict == Remesher::Fit::kept && extrapolated && !is_safe_guess(*extrapolated))
    result.solution = history.states[0];

  while (fit.verdict != Remesher::Fit::too_far) {
    fit = solve(step, end, fit, accuracy, result);
    if (fit.verdict == Remesher::Fit::kept)
      return result;
  }
  return {Attempt::too_far, 0, {}, fit.share, fit.reason};
}

Remesher::Fit Stepper::solve(double step, double end, const Remesher::Fit &start,
                             Newton::Accuracy accuracy, Attempt &attempt) {
  const bool is_renewed = start.verdict == Remesher::Fit::renewed;
  if (is_renewed)
    parts = remesher->parts();
  Substep substep(*parts.system, *parts.solver, settings.newton, progress, *parts.tuner,
                  instant_after(step, end), history.states[0], attempt.time == end);
  if (is_renewed)
    substep.easy_guess = &start.easy_guess;
  bool is_solved = history.substeps == 0 && !is_renewed && parts.tuner->starts_easy()
                       ? substep.from_easy_stage(accuracy)
                       : substep.from_guess(attempt.solution, accuracy, start.stage);

  // The substep must not be used once the mesh is renewed, but for its own members.
  Remesher::Fit fit;
  const auto fits = [&](bool is_settled) {
    if (is_solved && remesher != nullptr)
      fit = remesher->fit_solution(substep.candidate, is_settled);
    return is_solved && fit.verdict == Remesher::Fit::kept;
  };
  if (fits(false)) {
    if (settings.controls_time() && remesher != nullptr)
      is_solved = substep.from_candidate(0, Newton::Accuracy::full);
    if (is_solved && settings.transient && !keeps_bounds(substep, attempt)) {
      attempt.outcome = Attempt::too_coarse;
      return fit;
    }
    const double heat_error =
        is_solved && settings.controls_time() ? time_error(substep.candidate, step) : 0;
    const double planned = history.next_step;
    const auto is_too_coarse = [&] {
      history.next_step = planned;
      if (is_solved && !plan_next_step(substep, heat_error, step, end))
        attempt.outcome = Attempt::too_coarse;
      return attempt.outcome == Attempt::too_coarse;
    };
    attempt.outcome = Attempt::failed;
    if (is_too_coarse())
      return fit;
    is_solved = is_solved && parts.tuner->settle(substep);

    // A light contact shows only once the tuner has settled it.
    if (fits(true)) {
      if (is_too_coarse())
        return fit;
      is_solved = parts.tuner->accept(substep);
    }
  }
  exhausted_attempts += substep.exhausted_attempts;
  attempt.outcome = is_solved ? Attempt::solved : Attempt::failed;
  attempt.failure = substep.last_failure;
  attempt.solution.swap(substep.candidate);
  return fit;
}

Instant Stepper::last_instant(const SolutionHistory &history, const StepperSettings &settings) {
  Instant instant = loads_at(history.time, settings);
  instant.step = history.steps[0];
  instant.start = &history.states[1];
  instant.is_committed = true;
  return instant;
}

Instant Stepper::instant_after(double step, double end) {
  const double goal = next_goal(end);
  Instant instant =
      loads_at(goal - history.time < 1.5 * step ? goal : history.time + step, settings);
  instant.step = step;
  instant.start = &history.states[0];
  if (!settings.transient)
    return instant;

  // BDF2 with unequal steps. With no earlier step the ratio is 0, which gives backward Euler.
  const double ratio = history.steps[0] > 0 ? step / history.steps[0] : 0;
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

std::optional<Vector> Stepper::extrapolate(double step) {
  const NonlinearSystem &system = *parts.system;
  const SystemLayout &layout = system.layout();
  const Vector &x = history.states[0];
  const Vector y = layout.ties.reduced(x);
  Vector secant = y;
  secant -= layout.ties.reduced(history.states[1]);
  secant *= step / history.steps[0];

  // The first substep pulls in the ties of a meshed medium, which then hold.
  for (const TiedCell &cell : system.tangent().cells)
    for (const unsigned int row : cell.followers)
      secant.local_element(row) = 0;
  Vector target = y;
  system.prescribe(target);

  // The secant is worth following only while the supports keep moving as they did.
  std::vector<double> sizes(4);
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row)
    if (layout.prescribed[row]) {
      const double move = target.local_element(row) - y.local_element(row);
      const std::size_t first = layout.energetic().contains(row) ? 0 : 2;
      sizes[first] += std::abs(move);
      sizes[first + 1] += std::abs(move - secant.local_element(row));
    }
  dealii::Utilities::MPI::sum(sizes, layout.communicator(), sizes);
  const double roundoff = least_relative_range * system.roundoff_scales(x)[temperature_field];
  if (sizes[0] == 0 || sizes[1] > (system.has_slacks() ? turning_miss : support_miss) * sizes[0] ||
      sizes[3] > temperature_miss * sizes[2] + roundoff)
    return std::nullopt;
  secant += y;
  if (sizes[1] <= support_miss * sizes[0])
    system.prescribe(secant);
  return layout.ties.expanded(secant);
}

bool Stepper::rests_until(const Instant &instant) {
  parts.system->set_instant(instant);
  Vector x = history.states[0];
  return Newton(*parts.system, *parts.solver, settings.newton, progress, history.states[0], x)
      .is_balanced();
}

bool Stepper::is_safe_guess(const Vector &guess) {
  const Vector &x = history.states[0];
  Vector move = guess;
  move -= x;
  return parts.system->safe_length(x, move) >= 1 && std::isfinite(parts.system->energy(x, guess));
}

} // namespace tertium
