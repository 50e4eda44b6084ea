#pragma once

#include "simulation/problem.h"
#include "simulation/run_state.h"

namespace tertium {

// All calls are collective.

/// The problem of the load step with this @p index. An InputError names that load step.
std::unique_ptr<Problem> pose_load_step(MeshedCase &given, unsigned int index,
                                        const BondingStates &bonding);

/// Throws InputError now for what would else end the run in a load step after the one at @p index.
void try_later_load_steps(MeshedCase &given, unsigned int index);

/// Replaces the @p problem, whose load step the @p state has ended, by that of the next one.
void go_to_next_load_step(MeshedCase &given, std::unique_ptr<Problem> &problem, RunState &state);

} // namespace tertium
