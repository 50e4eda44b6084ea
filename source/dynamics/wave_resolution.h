#pragma once

#include "discretization/constraints/conditions.h"
#include "solver/stepping/step_settings.h"

namespace tertium {

/// How finely the mesh resolves waves, in the undeformed solids.
struct WaveResolution {
  /// Collective.
  WaveResolution(const Space &space, const Conditions &conditions);

  // For each of Space::nodes, the least of the cells around it. Infinite where there is no mass.
  std::vector<double> spacings;
  std::vector<double> transit_times; ///< From node to node.

  WaveTimes quickest; ///< In the cells that can deform, if there are any.
};

} // namespace tertium
