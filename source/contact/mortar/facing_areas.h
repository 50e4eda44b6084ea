#pragma once

#include "contact/mortar/gap_sums.h"
#include "contact/search/skin_view.h"

namespace tertium {

/// A face, and another that one of its facets sees from its centre.
struct FacingPair {
  unsigned int face, opposite;
  double gap;
};

std::vector<FacingPair> find_facing_pairs(const SkinView &view);

/// Integrates over all places where two faces see each other, starting from @p seeds. Each node of
/// the side that leads gets its share of them.
AllGapSums sum_facing_areas(const SkinView &view, const std::vector<FacingPair> &seeds,
                            const GapRules &rules);

} // namespace tertium
