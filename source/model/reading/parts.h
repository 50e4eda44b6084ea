#pragma once

#include "model/model.h"

namespace tertium {

/// Sets Model::cell_parts. Each connected piece of a region that a material names is a part, and
/// goes by the smallest region that holds all of it.
void find_parts(Model &model);

} // namespace tertium
