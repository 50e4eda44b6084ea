#pragma once

#include "contact/skin/distributed_skin.h"

namespace tertium {

/// Whether faces of two kinds may touch.
using KindFilter = std::function<bool(unsigned int, unsigned int)>;

/// Continuous collision detection: the share of the way from one state to another that the skin
/// can go on straight paths, before it goes so deep into itself that the mesher could not tell
/// which way it came in. Collective.
double share_before_collision(const DistributedSkin &skin, const KindFilter &may_touch,
                              const Vector &start, const Vector &end);

} // namespace tertium
