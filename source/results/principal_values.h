#pragma once

#include "material/kinematics.h"

namespace tertium {

/// Those of the symmetric part of a @p tensor, from the greatest down.
Vector3 principal_values(const Matrix3 &tensor);

/// Hencky's strain ln V, in the axes of the deformed state as the Cauchy stress is.
struct LogarithmicStrain {
  explicit LogarithmicStrain(const Matrix3 &deformation_gradient);

  Matrix3 tensor;
  Vector3 principal; ///< From the greatest down.
};

} // namespace tertium
