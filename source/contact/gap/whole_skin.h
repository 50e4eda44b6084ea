#pragma once

#include "contact/mortar/gap_mesher.h"
#include "discretization/constraints/conditions.h"

namespace tertium {

/// The skin of a space's solids, as rank 0 makes it before it is shared out.
struct WholeSkin {
  /// Throws InputError if there is none. Collective.
  WholeSkin(const Space &space, const Conditions &conditions);

  std::optional<Skin> skin; ///< On rank 0.

  // On all ranks.
  SkinFrame frame;
  GapMesher::MediaByKinds media_by_kinds;
  std::map<unsigned int, unsigned int> pieces_of_bodies; ///< One each.
};

} // namespace tertium
