#pragma once

#include "base/parameters/parameter_file.h"
#include "model/model.h"

namespace tertium {

/// Reads the `Solid` and `Third medium` sections, and gives every cell of the model's mesh its
/// domain. A medium's moduli that were left out are NaN.
void read_domains(const Section &root, Model &model);

} // namespace tertium
