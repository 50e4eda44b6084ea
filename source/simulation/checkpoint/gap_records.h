#pragma once

#include "discretization/space.h"
#include "simulation/checkpoint/checkpoint_stream.h"

namespace tertium {

/// The cells of the meshed media. Nothing is written for a model that has no such media.
void write_gap_mesh(const Space &space, CheckpointWriter &writer);

/// Refuses cells that do not fit the skin and the media of @p space.
GapMesh read_gap_mesh(CheckpointReader &reader, const Space &space);

} // namespace tertium
