#include "contact/mortar/widening.h"

#include <algorithm>

namespace tertium {

void CurvatureFit::add(const Vector3 &other_centre, const Vector3 &other_normal) {
  const Matrix3 along = identity_matrix() - outer_product(normal, normal);
  const Vector3 offset = along * (other_centre - centre);
  turns += outer_product(along * other_normal, offset);
  spread += outer_product(offset, offset);
}

Matrix3 CurvatureFit::curvature() const {
  // A direction with no neighbours gets none.
  constexpr double least_spread = 1e-6;
  return trace(spread) > 0
             ? turns * invert(spread + least_spread * trace(spread) * identity_matrix())
             : Matrix3();
}

Widening CurvatureFit::across(double gap, bool is_axisymmetric) const {
  constexpr double most_change = 5;
  if (gap <= 0)
    return {};
  Matrix3 curvature = this->curvature();
  const double turn = gap * curvature.norm();
  if (is_axisymmetric && centre[0] > 0)
    curvature[2][2] = normal[0] / centre[0];
  const auto ratio = [&](double height) {
    return std::clamp(determinant(identity_matrix() + height * curvature), 1 / most_change,
                      most_change);
  };
  return {
      12 / (1 + 4 / ratio(gap / 4) + 2 / ratio(gap / 2) + 4 / ratio(0.75 * gap) + 1 / ratio(gap)),
      ratio(gap), turn};
}

} // namespace tertium
