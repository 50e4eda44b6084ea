#pragma once

#include "contact/contact_system.h"
#include "simulation/checkpoint/checkpoint_stream.h"

namespace tertium {

/// Collective.
void write_history(const ContactSystem &system, CheckpointWriter &writer);

/// A checkpoint with no history leaves the initial one. One with other variables is refused.
void read_history(CheckpointReader &reader, ContactSystem &system);

} // namespace tertium
