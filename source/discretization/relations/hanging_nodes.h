#pragma once

#include "discretization/space.h"

namespace tertium {

/// The relations that keep all fields continuous where cells meet finer ones. Collective.
std::vector<Relation> find_hanging_nodes(const Space &space);

/// Moves the hanging nodes onto the coarser cells' faces, which a manifold has them leave.
void place_hanging_nodes(Space &space);

} // namespace tertium
