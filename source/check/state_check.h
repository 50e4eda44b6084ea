#pragma once

#include "check/ledger.h"
#include "contact/control/substep_solver.h"
#include "results/state_report.h"

namespace tertium {

/// What the check of a reported state has found.
struct Findings {
  Balance balance;

  /// By how much the pressure on the surfaces misses the contact force. None out of contact.
  std::optional<double> pressure_mismatch;

  /// Those of the sums over time, in a case with inertia.
  std::optional<double> momentum_miss, energy_miss;

  /// By their subjects, of which each is worth one warning in a run.
  std::map<std::string, std::string> warnings;
};

/// How a RunError begins that refuses a state.
std::string no_result_at(double time);

/// Stands between the solver and the results. Every call is collective.
class StateCheck {
public:
  StateCheck(ContactSystem &system, const Bodies &solids) : system(system), solids(solids) {}

  /// Solves a converged @p substep further while it is out of balance. False if that is of no use.
  bool enforce_balance(SubstepSolver &substep);

  /// At the last solution that was balanced.
  const NodalActions &actions() const { return ledger.value().actions; }

  /// Judges the @p report of @p x, the last solution that was balanced. Throws RunError if it is no
  /// result.
  Findings examine(const StateReport &report, const Vector &x, double time) const;

private:
  std::string explain(const Balance &balance) const;
  void examine_surface(const ContactSurface &surface, double time, Findings &findings) const;
  void examine_guides(const Vector &x, double time, Findings &findings) const;
  void examine_rigid_solids(const Vector &x, double time) const;

  ContactSystem &system;
  const Bodies &solids;
  std::optional<Ledger> ledger; // of that solution
};

} // namespace tertium
