#pragma once

#include "model/model.h"

namespace tertium {

/// Sets Model::piece_parts. Each body within a region that a material names is a part, and
/// goes by the smallest region that holds all of it.
void find_parts(Model &model);

} // namespace tertium
