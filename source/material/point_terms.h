#pragma once

#include "material/kinematics.h"

namespace tertium {

/// The hoop strain is by_value · u_x + by_gradient · du_x/dX. Both are 0 unless the model is
/// axisymmetric; the second serves on the axis.
struct HoopFactors {
  double by_value = 0, by_gradient = 0;

  bool exist() const { return by_value != 0 || by_gradient != 0; }
};

struct DilatationTerms;

/// The variables at a quadrature point, and the weak form's factors for their test functions.
///
/// The components are u, then θ, then the p_i. Each has the same slots: its value, its gradient
/// and, if the regularization needs them, its second derivatives.
struct PointTerms {
  unsigned int dimension = 0;
  unsigned int n_components = 0;
  unsigned int n_slots = 0;

  const double *variables = nullptr;
  double *flux = nullptr;    ///< Null if only the energy is wanted.
  double *tangent = nullptr; ///< d flux / d variables, row by row. May be null.

  double energy = 0;
  double pole_distance = 1; ///< The least value given to RegularizationPoint::keep_positive().

  HoopFactors hoop{};
  DilatationTerms *dilatation = nullptr; ///< In a locking-free cell.

  /// With the hoop strain.
  Matrix3 displacement_gradient() const {
    Matrix3 result;
    for (unsigned int i = 0; i < dimension; ++i)
      for (unsigned int j = 0; j < dimension; ++j)
        result[i][j] = variables[gradient(i, j)];
    result[2][2] += hoop.by_value * variables[value(0)] + hoop.by_gradient * result[0][0];
    return result;
  }

  unsigned int size() const { return n_components * n_slots; }
  unsigned int value(unsigned int component) const { return component * n_slots; }
  unsigned int gradient(unsigned int component, unsigned int j) const {
    return component * n_slots + 1 + j;
  }
};

constexpr unsigned int slot_count(unsigned int dimension, bool with_hessian) {
  return 1 + dimension + (with_hessian ? dimension * (dimension + 1) / 2 : 0);
}

constexpr unsigned int hessian_slot(unsigned int dimension, unsigned int j, unsigned int k) {
  return 1 + dimension + (j == k ? j : dimension + j + k - 1);
}

} // namespace tertium
