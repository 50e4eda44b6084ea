#include "material/dilatation_terms.h"

namespace tertium {

void DilatationTerms::split(const Deformation &deformation, SolidResponse &response,
                            DissipatedHeat &heat) {
  const Matrix3 &G = deformation.inverse_transpose;
  const double scale = std::cbrt(jacobian / deformation.J);
  const Matrix3 seen = scale * deformation.F;
  const auto volumetric = [&](const Matrix3 &by_seen) { return scalar_product(by_seen, seen) / 3; };
  const auto distortional = [&](const Matrix3 &by_seen) {
    return scale * by_seen - volumetric(by_seen) * G;
  };

  const double mean = volumetric(response.stress);
  Matrix3 mean_by_seen = response.stress / 3;
  Matrix3 by_scaling = response.stress;
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j) {
      mean_by_seen += seen[i][j] / 3 * response.tangent[i][j];
      by_scaling[i][j] += scalar_product(response.tangent[i][j], seen);
    }
  by_scaling = scale * by_scaling - 3 * volumetric(mean_by_seen) * G;

  tension = mean / jacobian;
  tension_by_jacobian = (volumetric(mean_by_seen) - mean) / (jacobian * jacobian);
  tension_by_temperature = volumetric(response.thermal_tangent) / jacobian;
  tension_by_deformation = distortional(mean_by_seen) / jacobian;
  stress_by_jacobian = by_scaling / (3 * jacobian);
  heat_by_jacobian = volumetric(heat.by_deformation) / jacobian;

  response.stress = distortional(response.stress);
  response.thermal_tangent = distortional(response.thermal_tangent);
  response.tangent *= scale * scale;
  add_outer_product(by_scaling / -3, G, response.tangent);
  add_outer_product(-scale * G, mean_by_seen, response.tangent);
  add_inverse_derivative(-mean, G, response.tangent);
  heat.by_deformation = distortional(heat.by_deformation);
}

} // namespace tertium
