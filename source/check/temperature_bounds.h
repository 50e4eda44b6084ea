#pragma once

#include "solver/progress.h"
#include "solver/stepping/solution_history.h"
#include "terms/discrete_system.h"

namespace tertium {

/// Holds the temperature of a transient run within the bounds that its loads allow, by having the
/// heat capacity lumped where it leaves them.
class TemperatureBounds {
public:
  TemperatureBounds(const DiscreteSystem &system, Progress &progress, SolutionHistory &history)
      : system(system), progress(progress), history(history) {}

  /// Of the last linearized state @p x. False if the substep must be solved again, which the
  /// history then has lumped. Collective.
  bool are_kept(const Instant &instant, const Vector &x, bool is_reported);

  /// The substep that was checked last is taken.
  void commit() { history.bounds = tried; }

private:
  const DiscreteSystem &system;
  Progress &progress;
  SolutionHistory &history;
  std::optional<std::array<double, 2>> tried;
  std::string shocked_place;
  bool has_told_of_lumping = false, has_told_of_overshoot = false;
};

} // namespace tertium
