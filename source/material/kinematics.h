#pragma once

#include <deal.II/base/tensor.h>

namespace tertium {

using Vector3 = dealii::Tensor<1, 3>;
using Matrix3 = dealii::Tensor<2, 3>;

inline Matrix3 identity_matrix() {
  Matrix3 identity;
  identity[0][0] = identity[1][1] = identity[2][2] = 1;
  return identity;
}

/// J F⁻ᵀ, which exists for a singular F too.
inline Matrix3 cofactor_of(const Matrix3 &F) {
  Matrix3 cofactor;
  for (unsigned int i = 0; i < 3; ++i)
    cofactor[i] = cross_product_3d(F[(i + 1) % 3], F[(i + 2) % 3]);
  return cofactor;
}

/// A deformation gradient with what every law derives from it.
struct Deformation {
  explicit Deformation(const Matrix3 &F)
      : F(F), J(determinant(F)), inverse_transpose(J > 0 ? transpose(invert(F)) : Matrix3()) {}

  Matrix3 F;
  double J;
  Matrix3 inverse_transpose;
};

} // namespace tertium
