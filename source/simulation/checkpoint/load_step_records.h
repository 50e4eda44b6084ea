#pragma once

#include "simulation/checkpoint/checkpoint_stream.h"
#include "simulation/load_steps/load_step_start.h"

// The vectors of a LoadStepStart in a checkpoint. The keys are those of the owned unknowns, and
// both calls are collective.
namespace tertium {

void write_load_step(const LoadStepStart &start, const std::vector<std::uint64_t> &keys,
                     CheckpointWriter &writer);

void read_load_step(CheckpointReader &reader, const std::vector<std::uint64_t> &keys,
                    const Partition &partition, LoadStepStart &start);

/// The same for any vectors with titles.
using TitledVectors = std::map<std::string, Vector>;
void write_vectors(const TitledVectors &vectors, const std::vector<std::uint64_t> &keys,
                   CheckpointWriter &writer);
TitledVectors read_vectors(CheckpointReader &reader, const std::vector<std::uint64_t> &keys,
                           const Partition &partition);

/// These do not communicate.
void write_memories(const ConnectionMemories &memories, CheckpointWriter &writer);
ConnectionMemories read_memories(CheckpointReader &reader);

} // namespace tertium
