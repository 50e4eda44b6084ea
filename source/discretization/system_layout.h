#pragma once

#include "discretization/constraints/conditions.h"

namespace tertium {

/// What the solvers need to know of the unknowns.
SystemLayout make_layout(const Space &space, const Conditions &conditions);

} // namespace tertium
