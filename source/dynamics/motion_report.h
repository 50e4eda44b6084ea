#pragma once

#include "check/state_check.h"
#include "dynamics/motion.h"
#include "results/extra_fields.h"

namespace tertium {

/// Adds the energies and the probes' velocities to the @p report of the last solution @p x, and
/// their balances to its @p findings. With no @p motion, all is at rest. Throws RunError if the
/// state is no result. Collective, like the next.
void report_motion(ContactSystem &system, const StateReporter &reporter, const Vector &x,
                   double time, const std::optional<Motion> &motion, StateReport &report,
                   Findings &findings);

ExtraField velocity_field(const Space &space, const std::optional<Motion> &motion);

} // namespace tertium
