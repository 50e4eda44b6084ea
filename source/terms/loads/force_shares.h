#pragma once

#include "discretization/constraints/selection.h"

namespace tertium {

/// The part of a boundary's `Force` that one node gets.
struct ForceShare {
  unsigned int node;
  double share;
};

/// Those of the owned nodes: as for an even traction on the undeformed faces, if the @p selection
/// has any. Collective.
std::vector<ForceShare> share_out_force(const Space &space, const Selection &selection);

} // namespace tertium
