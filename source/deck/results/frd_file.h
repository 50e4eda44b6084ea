#pragma once

#include "deck/results/deck_state.h"
#include "deck/results/increment.h"

namespace tertium {

/// The text of a .frd file, up to its first results.
std::string frd_opening(const Deck &deck, const ShownMesh &mesh);

/// The keys of the fields that a step writes. If no step asks for any, they are the usual ones.
std::set<std::string> frd_keys(const Translation &translation, unsigned int step);

/// The blocks of one state. It counts them in @p n_blocks.
std::string frd_blocks(const Translation &translation, const ShownMesh &mesh,
                       const Increment &increment, const DeckState &state, unsigned int &n_blocks);

constexpr const char *frd_closing = " 9999\n";

} // namespace tertium
