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

/// Those next to the nodes with these @p places. The @p lines, if given, get all that it looks
/// along.
std::vector<SharpPoint> find_sharp_points(const SkinView &view, Range places,
                                          std::vector<Slabs> *lines = nullptr);

} // namespace tertium
