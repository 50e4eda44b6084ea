#pragma once

#include "check/heat_ledger.h"
#include "check/temperature_bounds.h"
#include "contact/control/substep_solver.h"
#include "dynamics/motion_control.h"
#include "dynamics/snap_search.h"
#include "simulation/problem.h"
#include "solver/stepping/step_control.h"

namespace tertium {

/// Takes a problem from one solution to the next: predict, solve, check, then commit or cut. Every
/// call is collective.
class Driver {
public:
  /// It goes on from @p state, and keeps that up to date. The system must be linearized at its last
  /// solution, if it has one.
  Driver(Problem &problem, RunState &state, Progress &progress);

  /// Takes one substep towards the @p reported_time, and lands on it exactly in the last one. The
  /// system is then linearized at the new solution. Throws RunError if no substep succeeds.
  void advance(double reported_time);

  /// Takes back what an attempt that was cut off by an exception has done to the media's cells.
  void undo() { meshing.restore(last_gaps); }

  /// Of the last solution, if that is a reported one.
  Assessment assessment() const;

  /// All that it has had cause for so far.
  std::vector<std::string> warnings() const;

  const LinearSolver &linear_solver() const { return solver; }
  const std::optional<HeatLedger> &heat_ledger() const { return heat; }

private:
  /// How an attempt at a substep has ended.
  struct Outcome {
    enum Kind { accepted, failed, too_long, to_be_changed } kind;
    SubstepError error{};
  };

  Instant choose_substep(double reported_time);
  unsigned int patience() const;
  Outcome attempt(SubstepSolver &substep);
  Vector predict(const SubstepSolver &substep);
  bool solve(SubstepSolver &substep, const Vector &guess);
  Outcome check_length(SubstepSolver &substep);
  double history_error(const SubstepSolver &substep);
  double motion_error(const SubstepSolver &substep);
  bool settle_and_balance(SubstepSolver &substep);
  bool settle_moduli(SubstepSolver &substep);
  bool check_balance(SubstepSolver &substep);
  Outcome check_result(SubstepSolver &substep, SubstepError error);
  bool keeps_energy(const SubstepSolver &substep);
  bool look_for_snap(SubstepSolver &substep);
  void commit(SubstepSolver &substep, const SubstepError &error);
  void cut(const SubstepSolver &substep, const Outcome &outcome, unsigned int iterations);

  ContactSystem &system;
  const Case &input;
  const Bodies &solids;
  StateCheck &check;
  SolutionHistory &history;
  Progress &progress;

  LinearSolver solver;
  std::optional<MotionControl> motion; // with inertia
  std::optional<SnapSearch> snaps;     // without
  std::vector<std::string> snap_warnings;
  std::string overlap_warning; // the first
  StepControl steps;
  ModulusChoice moduli;
  MeshingControl meshing;
  TemperatureBounds bounds;
  std::optional<HeatLedger> heat; // in a transient run

  // Of the last solution.
  SolvedGaps last_gaps;
  double last_elastic_work = 0;

  // Of the last attempt.
  std::optional<Assessment> assessed; // none if it needs none
  bool is_judged = false;             // by that
  double temperature_range = 0, elastic_work = 0;

  // Since the last reported state.
  unsigned int exhausted_attempts = 0, failed_iterations = 0;
  unsigned int failures = 0; // since the last solution
};

} // namespace tertium
