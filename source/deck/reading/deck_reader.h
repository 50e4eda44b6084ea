#pragma once

#include "deck/deck.h"

namespace tertium {

/// Leaves what Tertium lacks, and the first error, in the @p refusals. If not even the mesh can be
/// read, it throws InputError.
std::unique_ptr<Deck> read_deck(const std::filesystem::path &file, Refusals &refusals);

} // namespace tertium
