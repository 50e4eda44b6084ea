#pragma once

#include "discretization/relations/relation.h"
#include "material/material.h"

namespace tertium {

/// One of the two faces that a point of a medium lies between.
struct GapSide {
  Combined nodes; ///< The temperatures that stand for it, with weights that add up to 1.
  double emissivity = 0;
  double heat_weight = 0; ///< As in Domain.
  double area = 1;        ///< Over the harmonic mean across the gap.
};

struct GapSides {
  GapShape shape;
  std::array<GapSide, 2> sides; ///< The normal of #shape points from the first to the second.
};

} // namespace tertium
