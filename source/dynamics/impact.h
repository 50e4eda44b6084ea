#pragma once

#include "contact/gap/meshed_media.h"

namespace tertium {

/// How long it takes until two surfaces meet that do not touch yet, if the nodes go on with a
/// @p velocity and an @p acceleration. Infinite if none meet faster than the @p least_speed. The
/// @p media must be linearized. Collective.
double time_to_impact(const MeshedMedia &media, const Vector &velocity, const Vector &acceleration,
                      double least_speed);

} // namespace tertium
