#pragma once

#include "simulation/checkpoint/load_step_records.h"
#include "simulation/run_state.h"

namespace tertium {

// The @p keys are those of the owned unknowns. Both calls are collective.

void write_motion(const RunState &state, const std::vector<std::uint64_t> &keys,
                  CheckpointWriter &writer);

void read_motion(CheckpointReader &reader, const std::vector<std::uint64_t> &keys,
                 const Partition &partition, RunState &state);

} // namespace tertium
