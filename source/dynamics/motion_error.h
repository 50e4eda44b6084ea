#pragma once

#include "dynamics/moving_bodies.h"
#include "dynamics/wave_resolution.h"
#include "terms/stress_meter.h"

namespace tertium {

/// The energy that each body has in motion at a @p velocity with these @p stresses, or has had
/// before in this @p motion. Collective, like the next.
std::vector<double> peak_energies(const MovingBodies &bodies, const Motion &motion,
                                  const Vector &velocity, const StressTotals &stresses);

/// That of the substep of an @p instant, which leads from the @p last rates to the new @p rates. It
/// is about (ω Δt)² for a vibration that has all of a body's entry in @p scales.
double motion_error(const MovingBodies &bodies, const WaveResolution &waves, const Instant &instant,
                    const Rates &last, const Rates &rates, const std::vector<double> &scales);

/// The most that a node's path departs from that trend, over the spacing of the nodes there.
double greatest_swerve(const Space &space, const WaveResolution &waves, const Instant &instant,
                       const Rates &last, const Rates &rates);

/// What errors in the bodies' energies are held against, if they have these @p peaks.
std::vector<double> energy_scales(const MovingBodies &bodies, const std::vector<double> &peaks,
                                  double noise);

} // namespace tertium
