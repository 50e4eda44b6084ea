#pragma once

#include "contact/search/skin_view.h"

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

} // namespace tertium
