#pragma once

#include "deck/results/deck_state.h"
#include "deck/results/increment.h"

namespace tertium {

/// CalculiX's integration points of all elements that a @p step prints, request by request.
std::vector<ElementPoint> printed_points(const Deck &deck, const DeckStep &step);

/// What a .dat file has for one state, which must have been sampled at those points. @p column
/// gives the last row of the results.
std::string dat_blocks(const Translation &translation, const Increment &increment,
                       const DeckState &state,
                       const std::function<double(const std::string &)> &column);

} // namespace tertium
