#pragma once

#include "check/heat_supply.h"
#include "contact/contact_system.h"
#include "solver/stepping/solution_history.h"
#include "solver/stepping/step_settings.h"

namespace tertium {

/// Checks that the heat which a transient run has stored is what it has been given.
///
/// The stored heat comes from the temperatures. Fluxes and sources are integrated over time on
/// points of their own. Flows that depend on the state are known only at the ends of the substeps,
/// and are summed with the weights that the difference formula gives those.
class HeatLedger {
public:
  /// It opens at the last solution in @p history. Every call but commit() is collective.
  HeatLedger(ContactSystem &system, const StepSettings &settings, const SolutionHistory &history);

  /// Whether the substep to @p instant is short enough to take in the loads' integral over time.
  bool admits(const Instant &instant);

  /// Of the solution @p x, at which the system is linearized. Throws RunError if it @p is_reported
  /// and is no result.
  void check(const Instant &instant, const Vector &x, bool is_reported);

  /// The substep that was checked last is taken.
  void commit();

  /// The heat stored less the heat put in, over the heat that has moved.
  double imbalance() const { return books.relative(books.unexplained + books.mistimed); }

  /// Of an imbalance that the user's fixed substeps explain. Else empty.
  const std::string &warning() const { return first_warning; }

private:
  /// The heats of one substep.
  struct Entry {
    double put_in = 0;   ///< By all flows, as the difference formula has them.
    double supplied = 0; ///< The part of that from fluxes and sources.
  };

  /// Sums since the ledger was opened.
  struct Books {
    double relative(double heat) const { return moved > 0 ? heat / moved : 0; }

    double unexplained = 0; ///< The heat stored, less all entries.
    double mistimed = 0;    ///< The entries' supplies, less the supplies' integral.
    double moved = 0;
    std::optional<Entry> last;
  };

  struct Supply {
    HeatSupply load;
    double mean_flow = 0; // gross, over the whole run
    HeatSupply::Amount last_heat{};

    // Of the substep that was looked at last, which is known by its end.
    double end = -1;
    HeatSupply::Amount heat{};
    double end_flow = 0;
  };

  void integrate_supplies(const Instant &instant);
  void judge(double time);

  ContactSystem &system;
  const StepSettings &settings;
  const SolutionHistory &history;
  std::vector<Supply> supplies;
  Books books, tried;
  std::string first_warning;
};

} // namespace tertium
