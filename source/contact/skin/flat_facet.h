#pragma once

#include "contact/skin/skin.h"

namespace tertium {

/// A facet in space.
struct FlatFacet {
  FlatFacet(const Skin &skin, const Positions &positions, const Facet &facet);

  /// The facet whose corners have gone this @p share of the way from @p first to @p last.
  FlatFacet(const FlatFacet &first, const FlatFacet &last, double share);

  /// The weights of the second and third corner at the foot of @p point.
  FacePoint along(const Vector3 &point) const;

  Vector3 at(const FacePoint &along) const {
    return origin + along[0] * edges[0] + along[1] * edges[1];
  }
  std::array<Vector3, 3> corners() const { return {origin, origin + edges[0], origin + edges[1]}; }
  double distance_to(const Vector3 &point) const;

  Vector3 origin;
  std::array<Vector3, 2> edges; ///< In 2D the second is tiny and along z.
  Vector3 normal;
  std::array<Vector3, 2> duals; ///< The gradients of the weights.

private:
  void complete();
};

/// Whether a point with these weights lies in its facet.
bool is_within_facet(const FacePoint &along);

} // namespace tertium
