#pragma once

#include "contact/control/substep_solver.h"

namespace tertium {

/// Lowers the moduli that the user left out, but no further than the `Contact tolerance` asks for.
/// Each is made for one solved substep. Every call is collective.
class ModulusSearch {
public:
  ModulusSearch(ContactSystem &system, LinearSolver &solver, const Bodies &solids,
                ModulusChoice &moduli, Progress &progress, SubstepSolver &substep);

  /// Takes the substep to a fully converged candidate with its final moduli, at which the system
  /// is then linearized. Returns its error, exactly if it @p is_judged by that. None if it fails.
  std::optional<Assessment> run(bool is_judged);

private:
  /// A solution of the substep.
  struct Trial {
    Tuning tuning;
    SubstepSolver::Saved solution;
    Assessment assessment;
    double error() const;
  };

  Trial assess();

  /// Whether the candidate is so near the solution of a @p trial that it has the same error.
  bool is_as_assessed(const Trial &trial) const;

  /// Lowers γ no further where a small error has stopped falling, as at a contact that only just
  /// holds.
  void stop_stalled(const Trial &before, const Trial &softer);

  /// Refines the quadrature where surfaces overlap. False if none do.
  bool refine_against_overlap(const Trial &trial);

  /// A medium on the verge of buckling is very sensitive to its regularization, and it is a higher
  /// one that mends that. False if there is no such medium.
  bool start_over_firmer(const Trial &best);

  bool soften(const Trial &trial, const Tuning &softer);
  void back_off(const Trial &solved, const Tuning &failed);

  ContactSystem &system;
  const Model &model;
  LinearSolver &solver;
  const Bodies &solids;
  ModulusChoice &moduli;
  Progress &progress;
  SubstepSolver &substep;
  Tuning &limits = moduli.limits;
};

} // namespace tertium
