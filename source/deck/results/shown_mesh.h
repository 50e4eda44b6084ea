#pragma once

#include "deck/deck.h"

namespace tertium {

/// The mesh of the results. As in CalculiX, the elements behind a pre-tension section have copies
/// of its nodes, whose numbers follow the deck's.
struct ShownMesh {
  explicit ShownMesh(const Deck &deck);

  struct Copy {
    unsigned int element, original, number;
  };

  std::vector<Copy> copies;
  std::map<unsigned int, Coordinates> nodes;
  std::map<unsigned int, Numbers> elements; ///< Their nodes.
};

} // namespace tertium
