#pragma once

#include "model/model.h"

namespace tertium {

/// What the substeps of a model with memory must respect, so that they follow its loads.
struct LoadPath {
  /// The times that no substep may pass over, rising: where a load jumps, turns back or bends, and
  /// where a moving one gets to.
  std::vector<double> stops;

  /// Those of them that a jump follows at once.
  std::vector<double> jumps;

  /// Of loads that cannot be followed.
  std::vector<std::string> warnings;
};

/// @p steps is the number of reported states in the load step.
LoadPath find_load_path(const Model &model, unsigned int steps);

/// Whether the result would depend on how long the loads at t = 0 take to come on.
bool needs_preloading(const Model &model);

} // namespace tertium
