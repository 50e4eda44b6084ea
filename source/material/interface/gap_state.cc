#include "material/interface/gap_state.h"

namespace tertium {

GapState::GapState(const Deformation &deformation, const SolidResponse &response,
                   const PointConditions &conditions) {
  const Matrix3 &G = deformation.inverse_transpose;
  const Vector3 &N = conditions.gap.normal;
  const double stretch = 1 / (G * N).norm();
  const Vector3 n = stretch * (G * N);
  const Matrix3 log_stretch_by_F = outer_product(n, n * G);
  width = conditions.gap.width * stretch;
  width_by_F = width * log_stretch_by_F;

  // Force per undeformed area, over the stretch of that area.
  const double factor = -conditions.law_scale * stretch / deformation.J;
  const Vector3 traction = response.stress * N;
  pressure = factor * (n * traction);
  pressure_by_temperature = factor * (n * (response.thermal_tangent * N));
  const Vector3 shear = traction - (n * traction) * n;
  pressure_by_F = pressure * (log_stretch_by_F - G) - factor * outer_product(n, shear * G);
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j)
      pressure_by_F += factor * n[i] * N[j] * response.tangent[i][j];
}

} // namespace tertium
