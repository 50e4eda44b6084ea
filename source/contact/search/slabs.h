#pragma once

#include "material/kinematics.h"

#include <algorithm>

namespace tertium {

/// What lies within three pairs of parallel planes: a box, a prism, or a line with some width.
struct Slabs {
  /// All within about @p radius of the whole line through a @p point.
  static Slabs along(const Vector3 &point, const Vector3 &direction, double radius = 0) {
    Slabs slabs;
    for (unsigned int k = 0; k < 3; ++k) {
      const Vector3 normal = cross_product_3d(direction, identity_matrix()[k]);
      slabs.set(k, normal, normal * point, radius > 0 ? radius * normal.norm() : 0);
    }
    return slabs;
  }

  /// A cube with the half side @p radius.
  static Slabs around(const Vector3 &point, double radius) {
    Slabs slabs;
    for (unsigned int k = 0; k < 3; ++k)
      slabs.set(k, identity_matrix()[k], point[k], radius);
    return slabs;
  }

  /// Lets slab @p k hold the points whose product with @p normal is within @p reach of @p middle.
  void set(unsigned int k, const Vector3 &normal, double middle, double reach) {
    normals[k] = normal;
    middles[k] = middle;
    reaches[k] = reach;
  }

  // These two are false only if one slab misses the thing.

  bool may_meet_box(const Vector3 &centre, const Vector3 &half_sides) const {
    for (unsigned int k = 0; k < 3; ++k) {
      double reach = reaches[k];
      for (unsigned int d = 0; d < 3; ++d)
        reach += std::abs(normals[k][d]) * half_sides[d];
      if (std::abs(normals[k] * centre - middles[k]) > reach)
        return false;
    }
    return true;
  }

  bool may_meet_triangle(const std::array<Vector3, 3> &corners) const {
    for (unsigned int k = 0; k < 3; ++k) {
      const auto [low, high] =
          std::minmax({normals[k] * corners[0], normals[k] * corners[1], normals[k] * corners[2]});
      if (low > middles[k] + reaches[k] || high < middles[k] - reaches[k])
        return false;
    }
    return true;
  }

  // One that is not set holds everything.
  std::array<Vector3, 3> normals;
  std::array<double, 3> middles{}, reaches{};
};

} // namespace tertium
