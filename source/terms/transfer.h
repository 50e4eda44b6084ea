#pragma once

#include "terms/discrete_system.h"

namespace tertium {

// Both systems must be of one case, on two meshes of the same undeformed body. All calls are
// collective.

/// Interpolates @p states at the nodes of @p to. Throws InputError if one lies outside the old
/// mesh.
std::array<Vector, 3> transfer_states(const DiscreteSystem &from,
                                      const std::array<Vector, 3> &states,
                                      const DiscreteSystem &to);

/// Puts nodal @p forces and heat flows on the nodes of @p to as point loads, which keeps their sum
/// and their moment.
Vector transfer_forces(const DiscreteSystem &from, const Vector &forces, const DiscreteSystem &to);

/// Each point takes the history of the nearest one that kept the same, so no value leaves the range
/// that its law allows. A point with none nearby keeps its initial values.
void transfer_history(const DiscreteSystem &from, DiscreteSystem &to);

} // namespace tertium
