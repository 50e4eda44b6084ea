#pragma once

#include "contact/control/meshing_control.h"
#include "solver/nonlinear/newton.h"

namespace tertium {

/// The ways to solve the system at one instant. Each is collective, and false if it fails.
class SubstepSolver {
public:
  using Accuracy = Newton::Accuracy;

  /// A solve from a guess gets no more iterations than the @p patience.
  SubstepSolver(ContactSystem &system, LinearSolver &solver, ModulusChoice &moduli,
                MeshingControl &meshing, const NewtonSettings &settings, Progress &progress,
                const Instant &instant, bool is_reported,
                unsigned int patience = std::numeric_limits<unsigned int>::max());

  /// Falls back to from_easy_stage(), or begins with that if the contacts have yet to be found.
  bool from_guess(const Vector &guess, Accuracy accuracy, bool starts_easy = false);

  /// Starts with the barrier raised: from the last solution, or from the unloaded shape if the
  /// system no longer admits that.
  bool from_easy_stage(Accuracy accuracy);

  /// Goes on from the candidate, which solves the system at @p stage.
  bool from_candidate(double stage, Accuracy accuracy,
                      unsigned int max_iterations = std::numeric_limits<unsigned int>::max());

  /// Goes on until the candidate is fully converged, unless it is.
  bool complete() { return reached == Accuracy::full || from_candidate(0, Accuracy::full); }

  /// A solution with the cells that it was found on.
  struct Saved {
    Vector x;
    SolvedGaps gaps;
  };
  Saved save() const { return {candidate, meshing.save()}; }
  Saved saved_start() const { return {start, start_gaps}; }

  /// Solves a shorter substep from the same start instead, with a @p guess. It leaves the system at
  /// that instant.
  std::optional<Saved> solve_aside(const Instant &earlier, const Saved &guess) const;

  /// Takes an earlier solution of this instant as the candidate again.
  void return_to(const Saved &solution);

  const Instant instant;
  const bool is_reported;
  const Vector &start; ///< The last solution.
  Vector candidate;
  Vector first_aim;                   ///< As in Newton, of the last solve from a guess.
  Accuracy reached = Accuracy::rough; ///< By the candidate.

  std::string last_failure;
  unsigned int exhausted_attempts = 0; ///< That have used up `Maximum iterations`.

private:
  Newton::Outcome iterate(double first_stage, Accuracy accuracy, unsigned int max_iterations,
                          bool is_from_start);
  bool solve(const Vector &guess, double stage, Accuracy accuracy);

  ContactSystem &system;
  LinearSolver &solver;
  ModulusChoice &moduli;
  MeshingControl &meshing;
  const NewtonSettings settings;
  Progress &progress;
  const SolvedGaps start_gaps;
  const unsigned int patience;
};

} // namespace tertium
