#include "results/principal_values.h"

#include <deal.II/base/symmetric_tensor.h>

namespace tertium {

Vector3 principal_values(const Matrix3 &tensor) {
  const auto [first, second, third] = eigenvalues(symmetrize(tensor));
  return Vector3({first, second, third});
}

LogarithmicStrain::LogarithmicStrain(const Matrix3 &deformation_gradient) {
  // b - I keeps the digits of a small strain.
  const Matrix3 H = deformation_gradient - identity_matrix();
  const auto axes = eigenvectors(symmetrize(H + transpose(H) + H * transpose(H)));
  for (unsigned int k = 0; k < 3; ++k) {
    const auto &[excess, axis] = axes[k];
    principal[k] = std::log1p(std::max(excess, std::nextafter(-1.0, 0.0))) / 2;
    tensor += principal[k] * outer_product(axis, axis);
  }
}

} // namespace tertium
