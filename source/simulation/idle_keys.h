#pragma once

#include "simulation/case.h"

namespace tertium {

/// Adds a notice for the keys that have no effect in a case, and for a doubtful Reference
/// temperature.
void note_idle_keys(const Section &root, Case &input);

} // namespace tertium
