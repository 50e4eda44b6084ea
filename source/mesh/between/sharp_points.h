#pragma once

#include "mesh/between/gap_sums.h"
#include "mesh/between/skin_view.h"

namespace tertium {

/// A tip, or a quadrature point of a sharp edge, with a face that it stands before.
struct SharpPoint {
  unsigned int face;
  FacePoint point;
  SkinView::Sight sight;
  double weight;
  bool is_tip;
};

std::vector<SharpPoint> find_sharp_points(const SkinView &view);

/// The sums of the guards, whose apex is the sharp point.
AllGapSums sum_sharp_points(const SkinView &view, const std::vector<SharpPoint> &points,
                            const GapRules &rules);

} // namespace tertium
