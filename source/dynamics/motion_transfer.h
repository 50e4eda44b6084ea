#pragma once

#include "dynamics/motion.h"
#include "terms/discrete_system.h"

namespace tertium {

/// What opening substeps need of a @p motion, for a system on another mesh. Collective.
Motion transferred(const Motion &motion, const DiscreteSystem &from, const DiscreteSystem &to);

} // namespace tertium
