#pragma once

#include "discretization/space.h"
#include "solver/nonlinear/nonlinear_system.h"

namespace tertium {

/// The surroundings of the cells that a step distorts most.
struct LocalZone {
  /// @p distortions has an entry for each cell. Collective.
  LocalZone(const Space &space, const SystemLayout &layout, const std::vector<double> &distortions);

  /// The unknowns outside it, in the place of SystemLayout::prescribed. Empty if there is no
  /// zone, or if it would be much of the mesh.
  std::vector<bool> is_held;

  /// By cell, whether it has any other unknown.
  std::vector<bool> cells;
};

} // namespace tertium
