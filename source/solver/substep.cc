#include "solver/substep.h"

namespace tertium {

Substep::Substep(NonlinearSystem &system, LinearSolver &solver, const NewtonSettings &settings,
                 Progress &progress, Tuner &tuner, const Instant &instant, const Vector &start,
                 bool is_reported)
    : instant(instant), is_reported(is_reported), start(start), candidate(start), system(system),
      solver(solver), settings(settings), progress(progress), tuner(tuner) {}

Newton::Outcome Substep::iterate(double first_stage, Accuracy accuracy,
                                 const NewtonSettings &limits) {
  Newton newton(system, solver, limits, progress, start, candidate);
  const Newton::Outcome outcome = newton.solve(first_stage, tuner.patience(), accuracy);
  reached = newton.reached;
  if (outcome != Newton::Outcome::converged)
    last_failure = system.describe_weakest_point();
  return outcome;
}

bool Substep::solve(const Vector &guess, double stage, Accuracy accuracy) {
  for (;;) {
    system.set_instant(instant);
    candidate = guess;
    const Newton::Outcome outcome =
        iterate(std::clamp(system.easy_stage(), 0.0, stage), accuracy, settings);
    exhausted_attempts += outcome == Newton::Outcome::exhausted ? 1 : 0;
    if (outcome != Newton::Outcome::unstable)
      return outcome == Newton::Outcome::converged;
    tuner.stabilize();
  }
}

bool Substep::from_guess(const Vector &guess, Accuracy accuracy, double stage) {
  return solve(guess, stage, accuracy) || (system.easy_stage() > 0 && from_easy_stage(accuracy));
}

bool Substep::from_easy_stage(Accuracy accuracy) {
  Vector guess = *easy_guess;
  system.set_instant(instant);
  if (!system.admits(guess))
    std::copy_n(system.initial_state().begin(), system.layout().energetic().end, guess.begin());
  return solve(guess, std::numeric_limits<double>::max(), accuracy);
}

bool Substep::from_candidate(double stage, Accuracy accuracy, unsigned int max_iterations) {
  NewtonSettings limits = settings;
  limits.max_iterations = std::min(settings.max_iterations, max_iterations);
  if (system.has_slacks() && stage > 0) {
    // The forces are known, and so are the gaps that carry them now.
    candidate += system.plan_slacks(candidate, Vector(system.layout().partition), 0).moves;
    system.take_step(candidate, Vector(system.layout().partition), 1);
    stage = 0;
  }
  return iterate(stage_below(stage), accuracy, limits) == Newton::Outcome::converged;
}

void Substep::return_to(const Vector &solution) {
  candidate = solution;
  reached = Accuracy::rough;
  system.set_instant(instant);
  system.linearize(candidate, {});
}

} // namespace tertium
