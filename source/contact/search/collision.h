#pragma once

#include "contact/skin/skin.h"

namespace tertium {

/// How far the skin can move on straight paths before it goes so deep into itself that the mesher
/// could not tell which way it came in.
struct Collision {
  double share = 1; ///< Of the way.
  Vector3 place;    ///< In the undeformed skin, if the share is below 1.
};

using FacePairFilter = std::function<bool(unsigned int, unsigned int)>;

/// Continuous collision detection, among the faces that @p may_touch.
Collision find_collision(const Skin &skin, const FacePairFilter &may_touch, const Positions &start,
                         const Positions &end);

} // namespace tertium
