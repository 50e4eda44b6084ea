#include "material/rotation.h"

#include <boost/math/quaternion.hpp>
#include <boost/math/special_functions/sinc.hpp>

namespace tertium {
namespace {

using Quaternion = boost::math::quaternion<double>;

Quaternion quaternion_of(const Vector3 &rotation) {
  const Vector3 axis = boost::math::sinc_pi(rotation.norm() / 2) / 2 * rotation;
  return Quaternion(std::cos(rotation.norm() / 2), axis[0], axis[1], axis[2]);
}

/// The rotation vector that turns on from a @p rotation to the @p matrix, by less than half a turn.
Vector3 rest_of_turn(const Matrix3 &matrix, const Vector3 &rotation) {
  Vector3 sine;
  double trace = 0;
  for (unsigned int i = 0; i < 3; ++i) {
    const Vector3 unit = identity_matrix()[i];
    const Vector3 from = unit + sweep_of(rotation, unit), to = matrix * unit;
    sine += cross_product_3d(from, to) / 2;
    trace += from * to;
  }
  return sine.norm() == 0 ? sine : std::atan2(sine.norm(), (trace - 1) / 2) / sine.norm() * sine;
}

Vector3 continued_rotation(const Matrix3 &matrix, const Vector3 &near) {
  // After whole turns there is no axis to find.
  constexpr double least_sine = 1e-7;
  const Quaternion turned = quaternion_of(rest_of_turn(matrix, near)) * quaternion_of(near);
  const Vector3 sine({turned.R_component_2(), turned.R_component_3(), turned.R_component_4()});
  const Vector3 along = sine.norm() < least_sine && near.norm() > M_PI ? near : sine;
  if (along.norm() == 0)
    return {};
  const Vector3 axis = along / along.norm();
  const double angle = 2 * std::atan2(sine * axis, turned.real());
  return (angle + 4 * M_PI * std::round((near * axis - angle) / (4 * M_PI))) * axis;
}

} // namespace

Vector3 spin_of(const Vector3 &rotation, const Vector3 &change) {
  constexpr double small_angle = 1e-3;
  const double angle = rotation.norm();
  const double first = std::pow(boost::math::sinc_pi(angle / 2), 2) / 2;
  const double second =
      angle < small_angle ? 1.0 / 6 : (angle - std::sin(angle)) / std::pow(angle, 3);
  const Vector3 across = cross_product_3d(rotation, change);
  return change + first * across + second * cross_product_3d(rotation, across);
}

Vector3 rotation_vector(const Matrix3 &matrix, const Vector3 &near,
                        const std::array<bool, 3> &free) {
  if (free[0] && free[1] && free[2])
    return continued_rotation(matrix, near);

  // The method of Gauss and Newton.
  constexpr unsigned int most_iterations = 20;
  constexpr double last_change = 1e-14;
  Vector3 rotation = near;
  for (unsigned int iteration = 0; iteration < most_iterations; ++iteration) {
    Matrix3 spins, normal;
    for (unsigned int i = 0; i < 3; ++i) {
      spins[i] = free[i] ? spin_of(rotation, identity_matrix()[i]) : Vector3();
      normal[i][i] = free[i] ? last_change : 1;
    }
    normal += spins * transpose(spins);
    const Vector3 change = invert(normal) * (spins * rest_of_turn(matrix, rotation));
    rotation += change;
    if (change.norm() < last_change)
      break;
  }
  return rotation;
}

} // namespace tertium
