#pragma once

#include "solver/substep.h"

namespace tertium {

/// What a substep is solved with.
struct SolverParts {
  NonlinearSystem *system;
  LinearSolver *solver;
  Tuner *tuner;
};

/// Replaces a system whose mesh must follow its solution. Every call is collective. One that meshes
/// anew carries its argument and the SolutionHistory over, and voids the earlier parts().
class Remesher {
public:
  virtual ~Remesher() = default;

  struct Fit {
    enum Verdict { kept, renewed, too_far } verdict = kept;

    // If it is renewed:
    double stage = 0;  ///< That which the new guess belongs to.
    Vector easy_guess; ///< One for the easy stage.

    // If it is too far:
    double share = 1; ///< Of the substep that is worth trying.
    std::string reason;
  };

  virtual SolverParts parts() const = 0;

  /// Begins an attempt at a substep.
  virtual Fit fit_guess(Vector &guess, bool is_reported) = 0;

  /// For a solution of that attempt, before and after the tuner has settled it.
  virtual Fit fit_solution(Vector &solution, bool is_settled) = 0;

  /// Makes the present mesh that of the last solution.
  virtual void commit() = 0;

  /// Goes back to that mesh.
  virtual void undo() = 0;
};

} // namespace tertium
