#include "contact/control/substep_solver.h"

namespace tertium {

SubstepSolver::SubstepSolver(ContactSystem &system, LinearSolver &solver, ModulusChoice &moduli,
                             MeshingControl &meshing, const NewtonSettings &settings,
                             Progress &progress, const Instant &instant, bool is_reported,
                             unsigned int patience)
    : instant(instant), is_reported(is_reported), start(*instant.start), candidate(start),
      first_aim(start), system(system), solver(solver), moduli(moduli), meshing(meshing),
      settings(settings), progress(progress), start_gaps(meshing.save()), patience(patience) {}

Newton::Outcome SubstepSolver::iterate(double first_stage, Accuracy accuracy,
                                       unsigned int max_iterations, bool is_from_start) {
  NewtonSettings limits = settings;
  limits.max_iterations = std::min(settings.max_iterations, max_iterations);
  Newton newton(system, solver, limits, progress, start, candidate);
  newton.begin(first_stage, moduli.patience(), accuracy);
  meshing.begin(is_from_start ? start : candidate, is_reported);
  std::optional<Newton::Outcome> outcome;
  ModulusChoice::Trail trail;
  try {
    while (!outcome) {
      meshing.follow(candidate);
      if (is_from_start)
        moduli.follow_pressures(candidate, trail);
      outcome = newton.iterate();
      if (outcome == Newton::Outcome::converged && !meshing.confirm(candidate))
        outcome.reset();
    }
  } catch (const MeshingFailure &failure) {
    last_failure = failure.what();
    return Newton::Outcome::failed;
  }
  reached = newton.reached;
  if (is_from_start)
    first_aim = newton.first_aim.value_or(candidate);
  if (outcome != Newton::Outcome::converged)
    last_failure = system.describe_weakest_point();
  return *outcome;
}

bool SubstepSolver::solve(const Vector &guess, double stage, Accuracy accuracy) {
  for (;;) {
    candidate = guess;
    system.set_instant(instant);
    const Newton::Outcome outcome =
        iterate(std::min(system.easy_stage(), stage), accuracy, patience, true);
    if (outcome == Newton::Outcome::exhausted && patience >= settings.max_iterations)
      ++exhausted_attempts;
    if (outcome != Newton::Outcome::unstable)
      return outcome == Newton::Outcome::converged;
    moduli.stabilize();
    meshing.restore(start_gaps);
  }
}

bool SubstepSolver::from_guess(const Vector &guess, Accuracy accuracy, bool starts_easy) {
  if (starts_easy && system.easy_stage() > 0)
    return from_easy_stage(accuracy);
  return solve(guess, 0, accuracy) || (system.easy_stage() > 0 && from_easy_stage(accuracy));
}

bool SubstepSolver::from_easy_stage(Accuracy accuracy) {
  Vector guess = start;
  meshing.restore(start_gaps);
  if (!system.admits(guess))
    std::copy_n(system.initial_state().begin(), system.layout().energetic().end, guess.begin());
  return solve(guess, std::numeric_limits<double>::max(), accuracy);
}

bool SubstepSolver::from_candidate(double stage, Accuracy accuracy, unsigned int max_iterations) {
  return iterate(stage_below(stage), accuracy, max_iterations, false) == Newton::Outcome::converged;
}

std::optional<SubstepSolver::Saved> SubstepSolver::solve_aside(const Instant &earlier,
                                                               const Saved &guess) const {
  SubstepSolver other(system, solver, moduli, meshing, settings, progress, earlier, false);
  other.return_to(guess);
  return other.from_candidate(0, Accuracy::full) ? std::optional(other.save()) : std::nullopt;
}

void SubstepSolver::return_to(const Saved &solution) {
  candidate = solution.x;
  reached = Accuracy::rough;
  meshing.restore(solution.gaps);
  system.set_instant(instant);
  system.linearize(candidate, {});
}

} // namespace tertium
