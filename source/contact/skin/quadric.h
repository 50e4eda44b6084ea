#pragma once

#include "contact/skin/skin.h"

#include <optional>

namespace tertium {

/// A surface of the second degree, such as a cylinder, a cone or a sphere.
class Quadric {
public:
  /// The one through @p origin on which all @p points lie, if there is one and they are more than
  /// enough to tell. @p normal is roughly its normal at the origin.
  static std::optional<Quadric> through(const Vector3 &origin, const Vector3 &normal,
                                        const Positions &points);

  /// Of length 1.
  Vector3 normal_at(const Vector3 &point) const;

private:
  static constexpr unsigned int n_terms = 8;

  Vector3 origin;
  Matrix3 to_local; // whose z is along the rough normal, in units of the points' distance

  /// z = a x + b y + c x² + d xy + e y² + f xz + g yz + h z²
  std::array<double, n_terms> factors{};
};

} // namespace tertium
