#pragma once

#include "contact/control/substep_solver.h"

namespace tertium {

/// Finds the loads at which a structure without inertia jumps to a distant equilibrium, as those
/// forces pass a limit point. Every call is collective.
class SnapSearch {
public:
  /// The @p system must be linearized at the last solution in the @p history, if that has one.
  SnapSearch(ContactSystem &system, LinearSolver &solver, const Bodies &solids,
             const SolutionHistory &history);

  /// Whether a solved @p substep has gone further than the stiffness at either of its ends
  /// explains.
  bool suspects(const SubstepSolver &substep);

  /// Bisects it, for as long as its motion stays in one half. Returns what the user should know of
  /// a snap, or nothing. The system must then be returned to the substep's solution.
  std::string search(const SubstepSolver &substep) const;

  /// The system is linearized at a new last solution.
  void commit() { last_forces = applied_forces(history.states[0]); }

private:
  Vector applied_forces(const Vector &x) const;

  /// The most that a node moves between two states, without the free travel of loose parts.
  double distance(const Vector &from, Vector to) const;

  ContactSystem &system;
  LinearSolver &solver;
  const Bodies &solids;
  const SolutionHistory &history;
  Vector last_forces;
};

} // namespace tertium
