#pragma once

#include "discretization/space.h"

namespace tertium {

/// The solids' `Initial velocity`. Where they share a node, it is the mean by their masses, which
/// keeps the momentum. Collective.
Vector initial_velocity(const Space &space);

} // namespace tertium
