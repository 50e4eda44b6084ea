#pragma once

#include "contact/search/sharp_points.h"

namespace tertium {

/// Measures the distance between the curved surfaces point by point, where a GapCell has only its
/// mean. A gap is negative where the solids overlap, and infinite where nothing lies opposite.
class TrueGaps {
public:
  /// Whether a face that is seen counts as lying opposite.
  using Filter = std::function<bool(unsigned int)>;

  /// For the points of one @p face. @p view must outlive this.
  TrueGaps(const SkinView &view, unsigned int face, Filter counts);

  double at(const FacePoint &point);

  struct Least {
    double gap;
    FacePoint point;
  };

  /// The narrowest place on the face. It is only looked for closely if it may be below @p bound.
  Least least(double bound = std::numeric_limits<double>::infinity());

private:
  const SkinView &view;
  const SkinFace &face;
  const Filter counts;
  std::vector<unsigned int> unseen; // the face, and those that it touches
  std::optional<SkinView::Sight> last_sight;
};

double true_gap_at(const SkinView &view, const SharpPoint &sharp);

} // namespace tertium
