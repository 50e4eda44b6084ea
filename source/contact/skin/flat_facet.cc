#include "contact/skin/flat_facet.h"

#include <algorithm>

namespace tertium {

FlatFacet::FlatFacet(const Skin &skin, const Positions &positions, const Facet &facet) {
  const auto corner = [&](unsigned int k) {
    return FaceSample(skin.faces[facet.face], positions, facet.corners[k]).position;
  };
  origin = corner(0);
  edges[0] = corner(1) - origin;
  if (skin.dimension == 3)
    edges[1] = corner(2) - origin;
  else
    edges[1][2] = 1e-6 * edges[0].norm();
  complete();
}

FlatFacet::FlatFacet(const FlatFacet &first, const FlatFacet &last, double share)
    : origin(first.origin + share * (last.origin - first.origin)) {
  for (unsigned int k = 0; k < 2; ++k)
    edges[k] = first.edges[k] + share * (last.edges[k] - first.edges[k]);
  complete();
}

void FlatFacet::complete() {
  normal = cross_product_3d(edges[0], edges[1]);
  const double size = normal.norm();
  normal /= size;
  duals = {cross_product_3d(edges[1], normal) / size, cross_product_3d(normal, edges[0]) / size};
}

FacePoint FlatFacet::along(const Vector3 &point) const {
  return {(point - origin) * duals[0], (point - origin) * duals[1]};
}

double FlatFacet::distance_to(const Vector3 &point) const {
  if (is_within_facet(along(point)))
    return std::abs((point - origin) * normal);
  const std::array<Vector3, 3> offsets{Vector3(), edges[0], edges[1]};
  double least = std::numeric_limits<double>::infinity();
  for (unsigned int k = 0; k < 3; ++k) {
    const Vector3 side = offsets[(k + 1) % 3] - offsets[k];
    const Vector3 offset = point - origin - offsets[k];
    least = std::min(least,
                     (offset - std::clamp(offset * side / (side * side), 0.0, 1.0) * side).norm());
  }
  return least;
}

bool is_within_facet(const FacePoint &along) {
  constexpr double roundoff = 1e-9;
  return std::min({along[0], along[1], 1 - along[0] - along[1]}) > -roundoff;
}

} // namespace tertium
