#pragma once

#include "model/model.h"

namespace tertium {

/// The regularization of a medium that the program meshes. Each of its cells has one F, and none
/// has a neighbour, so there is nothing to keep in shape.
std::unique_ptr<Regularization> no_regularization();

/// Reads the @p list of `Between`, and sees to the keys that only a drawn medium uses.
void read_between(const Section &section, const BetweenKeys &keys, Model &model);

/// Throws InputError if a `Between` names what is no solid.
void check_meshed_media(const Model &model);

} // namespace tertium
