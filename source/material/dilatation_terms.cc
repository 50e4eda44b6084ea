#include "material/dilatation_terms.h"

#include "material/packed_matrix.h"

namespace tertium {

TERTIUM_VECTORIZED_WHOLE void DilatationTerms::split(const Deformation &deformation,
                                                     SolidResponse &response,
                                                     DissipatedHeat &heat) {
  const Matrix3 &G = deformation.inverse_transpose;
  const double scale = std::cbrt(jacobian / deformation.J);
  const Matrix3 seen = scale * deformation.F;
  const auto volumetric = [&](const Matrix3 &by_seen) { return scalar_product(by_seen, seen) / 3; };
  const auto distortional = [&](const Matrix3 &by_seen) {
    return scale * by_seen - volumetric(by_seen) * G;
  };

  const double mean = volumetric(response.stress);
  PackedMatrix rows(response.stress);
  Matrix3 by_scaling = response.stress;
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j) {
      rows.add(seen[i][j], PackedMatrix(response.tangent[i][j]));
      by_scaling[i][j] += scalar_product(response.tangent[i][j], seen);
    }
  Matrix3 mean_by_seen;
  rows.store(mean_by_seen);
  mean_by_seen *= 1.0 / 3;
  by_scaling = scale * by_scaling - 3 * volumetric(mean_by_seen) * G;

  tension = mean / jacobian;
  tension_by_jacobian = (volumetric(mean_by_seen) - mean) / (jacobian * jacobian);
  tension_by_temperature = volumetric(response.thermal_tangent) / jacobian;
  tension_by_deformation = 1 / jacobian * distortional(mean_by_seen);
  stress_by_jacobian = 1 / (3 * jacobian) * by_scaling;
  heat_by_jacobian = volumetric(heat.by_deformation) / jacobian;

  response.stress = distortional(response.stress);
  response.thermal_tangent = distortional(response.thermal_tangent);
  const Matrix3 inverse = transpose(G);
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j) {
      PackedMatrix row;
      row.add(scale * scale, PackedMatrix(response.tangent[i][j]));
      row.add(-1.0 / 3 * by_scaling[i][j], PackedMatrix(G));
      row.add(-scale * G[i][j], PackedMatrix(mean_by_seen));
      row.add(mean * inverse[j], G[i]);
      row.store(response.tangent[i][j]);
    }
  heat.by_deformation = distortional(heat.by_deformation);
}

} // namespace tertium
