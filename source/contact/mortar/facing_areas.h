#pragma once

#include "contact/mortar/gap_sums.h"
#include "contact/search/skin_share.h"

namespace tertium {

/// A face, and another that one of its facets sees from its centre.
struct FacingPair {
  unsigned int face, opposite;
  double gap;
};

/// Those of the faces with these @p places.
std::vector<FacingPair> find_facing_pairs(const SkinView &view, Range places);

/// Integrates over all places where a secondary face sees another. Each of its nodes that
/// @p is_wanted gets its share of them.
AllGapSums sum_facing_areas(const SkinView &view, const GapRules &rules,
                            const std::function<bool(unsigned int)> &is_wanted);

} // namespace tertium
