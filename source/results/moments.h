#pragma once

#include <tertium/output/postprocessor.h>

#include "terms/discrete_system.h"

namespace tertium {

/// The moment of each boundary's forces about its pivot, in the deformed state. Rings have none.
/// The system must be linearized at @p x. Collective.
Columns boundary_moments(const DiscreteSystem &system, const Vector &x,
                         const std::vector<Point3> &centres);

} // namespace tertium
