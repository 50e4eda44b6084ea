#pragma once

#include "mesh/between/gap_mesher.h"

namespace tertium {

/// How far the skin can move on straight paths before it goes so deep into itself that the mesher
/// could not tell which way it came in.
struct Passage {
  double share = 1; ///< Of the way.
  Vector3 place;    ///< In the undeformed skin, if the share is below 1.
};

Passage find_passage(const GapMesher &mesher, const Positions &start, const Positions &end);

} // namespace tertium
