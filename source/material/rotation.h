#pragma once

#include "material/kinematics.h"

#include <Sacado.hpp>

namespace tertium {

/// How far a @p rotation vector of any size moves the tip of an @p arm, by Rodrigues' formula. It
/// keeps the digits of a small rotation.
template <typename Number>
dealii::Tensor<1, 3, Number> sweep_of(const dealii::Tensor<1, 3, Number> &rotation,
                                      const dealii::Tensor<1, 3, Number> &arm) {
  using std::sin, std::sqrt;
  constexpr double small_square = 1e-4;
  const Number square = rotation * rotation;
  Number first = 1 - square / 6 * (1 - square / 20 * (1 - square / 42));
  Number second = (1 - square / 12 * (1 - square / 30 * (1 - square / 56))) / 2;
  if (Sacado::ScalarValue<Number>::eval(square) > small_square) {
    const Number angle = sqrt(square);
    const Number half_sine = sin(angle / 2);
    first = sin(angle) / angle;
    second = 2 * half_sine * half_sine / square;
  }
  const dealii::Tensor<1, 3, Number> across = cross_product_3d(rotation, arm);
  return first * across + second * cross_product_3d(rotation, across);
}

/// The spin that a small @p change of a @p rotation vector makes. It also is how far a point gets
/// whose velocity starts as that change and turns by the rotation.
Vector3 spin_of(const Vector3 &rotation, const Vector3 &change);

/// The rotation vector of a @p matrix, on the branch that goes on from a vector @p near it. Only
/// the components that are @p free may differ from that, and they then come as close as they can.
Vector3 rotation_vector(const Matrix3 &matrix, const Vector3 &near,
                        const std::array<bool, 3> &free);

} // namespace tertium
