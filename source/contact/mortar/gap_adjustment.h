#pragma once

#include "contact/mortar/gap_mesher.h"

namespace tertium {

/// Gives the initial gaps and overlaps of a medium, up to a size, the width that a user asks for.
/// The nodes stay where they are. The true surface is taken to lie off them, so no stress arises.
struct GapAdjustment {
  /// Takes the cells of a @p medium whose undeformed gap is within @p reach, by default a small
  /// share of a face. False if there are none. The @p mesher must be on one rank.
  bool add(const GapMesher &mesher, unsigned int medium, std::optional<double> reach,
           bool takes_all_overlaps, double clearance);

  /// How far the true surface lies outside the skin, by smooth surface and original node.
  std::map<std::pair<unsigned int, unsigned int>, double> lifts;

  /// Those that the cells are to have. Lifts at the nodes cannot meet the means exactly.
  std::map<GapCell::Key, double> gaps;
};

} // namespace tertium
