#pragma once

#include "solver/stepping/instant.h"

#include <array>
#include <optional>

namespace tertium {

/// All that is needed to go on from a solution.
struct SolutionHistory {
  /// That of the last solution, with no rate.
  Instant last_instant() const {
    Instant instant{time, shortfall};
    instant.is_preloading = time == 0;
    instant.step = steps[0];
    instant.start = &states[1];
    instant.is_committed = true;
    return instant;
  }

  /// The solution and the two before it.
  std::array<Vector, 3> states;

  /// The lengths of the two steps between them; 0 for one not yet taken.
  std::array<double, 2> steps{};

  double time = 0;
  double shortfall = 1;       ///< As in Instant.
  double next_step = 0;       ///< 0 before the first.
  double diffusive_range = 0; ///< The widest so far.
  unsigned int substeps = 0;
  unsigned int cutbacks = 0;
  unsigned int smooth_substeps = 0; ///< With inertia: those since the forces may have jumped.

  // A resumed run finds these again.
  std::optional<std::array<double, 2>> bounds; ///< Of the temperature, as in Overshoot.
  double lumped_until = 0;
};

} // namespace tertium
