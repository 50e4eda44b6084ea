#pragma once

#include "base/packs.h"
#include "material/kinematics.h"

namespace tertium {

/// A Matrix3 in the processor's registers, for summing the rows of a tangent.
struct PackedMatrix {
  PackedMatrix() = default;
  explicit PackedMatrix(const Matrix3 &matrix)
      : first(pack_at(&matrix[0][0])), second(pack_at(&matrix[1][1])), last(matrix[2][2]) {}

  void add(double factor, const PackedMatrix &other) {
    first += factor * other.first;
    second += factor * other.second;
    last += factor * other.last;
  }

  /// Adds the outer product of two vectors.
  void add(const Vector3 &a, const Vector3 &b) {
    first += Pack{a[0], a[0], a[0], a[1]} * Pack{b[0], b[1], b[2], b[0]};
    second += Pack{a[1], a[1], a[2], a[2]} * Pack{b[1], b[2], b[0], b[1]};
    last += a[2] * b[2];
  }

  void store(Matrix3 &matrix) const {
    pack_at(&matrix[0][0]) = first;
    pack_at(&matrix[1][1]) = second;
    matrix[2][2] = last;
  }

  Pack first{}, second{};
  double last = 0;
};

inline void add_outer_product(const Matrix3 &left, const Matrix3 &right,
                              dealii::Tensor<4, 3> &sum) {
  const PackedMatrix packed(right);
  for (unsigned int a = 0; a < 9; ++a) {
    PackedMatrix row(sum[a / 3][a % 3]);
    row.add(left[a / 3][a % 3], packed);
    row.store(sum[a / 3][a % 3]);
  }
}

/// Adds factor · dG/dF to @p tangent, for G = F⁻ᵀ.
inline void add_inverse_derivative(double factor, const Matrix3 &G, dealii::Tensor<4, 3> &tangent) {
  const Matrix3 inverse = -factor * transpose(G);
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j) {
      PackedMatrix row(tangent[i][j]);
      row.add(inverse[j], G[i]);
      row.store(tangent[i][j]);
    }
}

} // namespace tertium
