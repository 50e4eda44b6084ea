#pragma once

#include "terms/discrete_system.h"

namespace tertium {

/// `Displacement normal` keeps each node in a fixed plane. One that slides far along a curved
/// boundary so leaves that, and strains the solid as no bearing would.
struct GuideDrift {
  double distance = 0; ///< The greatest from the boundary.
  double work = 0;     ///< Of the reactions along those distances.
};

/// For each boundary. The system must be linearized at @p x. Collective.
std::vector<GuideDrift> measure_guide_drifts(const DiscreteSystem &system, const Vector &x);

} // namespace tertium
