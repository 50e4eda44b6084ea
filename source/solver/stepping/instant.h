#pragma once

#include "solver/stepping/motion_formula.h"
#include "solver/vector.h"

namespace tertium {

/// When the loads are taken, and how rates are formed.
struct Instant {
  double time = 0;

  /// The share of what changes at the start of the load step that is held back, so that it too
  /// comes on gradually.
  double shortfall = 0;

  double rate_factor = 0; ///< The rate is rate_factor · (x − rate_origin); 0 if steady.
  const Vector *rate_origin = nullptr;

  double step = 0;               ///< The length of the substep that ends here.
  const Vector *start = nullptr; ///< The solution that it starts from; null for the initial state.
  bool is_committed = false;     ///< That substep has been taken already.

  /// The rate's origin lies beyond #start by this share of the change over the substep before.
  double rate_memory = 0;

  bool lumps_capacity = false;

  MotionFormula motion{}; ///< With inertia.

  /// The substep brings on loads while t stays 0, so #step only counts their share.
  bool is_preloading = false;

  /// The time that passes for laws and terms. It is not quite 0, as they may divide by it.
  double duration() const {
    constexpr double instantly = 1e-9;
    return is_preloading ? instantly * step : step;
  }
};

} // namespace tertium
