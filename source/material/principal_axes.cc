#include "material/principal_axes.h"

#include <deal.II/base/symmetric_tensor.h>

namespace tertium {
namespace {

/// Closer logarithmic stretches count as equal. The quotient's roundoff and the limit's error are
/// then both about 1e-8.
constexpr double equal_strains = 1e-8;

} // namespace

PrincipalStress PrincipalStress::with_volumetric(const Vector3 &first, const Matrix3 &second,
                                                 double bulk, double log_J) {
  const Vector3 ones({1, 1, 1});
  const Matrix3 deviatoric = identity_matrix() - outer_product(ones, ones) / 3;
  return {deviatoric * first + bulk * log_J * ones,
          deviatoric * second * deviatoric + bulk * outer_product(ones, ones)};
}

PrincipalAxes::PrincipalAxes(const Matrix3 &F, const Matrix3 &plastic_inverse)
    : log_J(std::log(determinant(F))) {
  const Matrix3 elastic = F * plastic_inverse;
  const auto pairs = eigenvectors(symmetrize(transpose(elastic) * elastic - identity_matrix()));
  for (unsigned int a = 0; a < 3; ++a) {
    intermediate[a] = pairs[a].second;
    spatial[a] = elastic * intermediate[a];
    stretches[a] = spatial[a].norm();
    spatial[a] /= stretches[a];
    material[a] = plastic_inverse * intermediate[a];
    deviator[a] = std::log(stretches[a]);
  }
  deviator -= (deviator[0] + deviator[1] + deviator[2]) / 3 * Vector3({1, 1, 1});
}

Matrix3 PrincipalAxes::by_deformation(const Vector3 &by_strains) const {
  Matrix3 sum;
  for (unsigned int a = 0; a < 3; ++a)
    sum += outer_product(by_strains[a] / stretches[a] * spatial[a], material[a]);
  return sum;
}

Matrix3 PrincipalAxes::along_axes(const Vector3 &values) const {
  Matrix3 sum;
  for (unsigned int a = 0; a < 3; ++a)
    sum += outer_product(values[a] * intermediate[a], intermediate[a]);
  return sum;
}

void PrincipalAxes::respond(const PrincipalStress &stress, SolidResponse &response) const {
  const auto &[tau, moduli] = stress;
  response.stress = by_deformation(tau);
  response.tangent = 0;
  for (unsigned int a = 0; a < 3; ++a)
    for (unsigned int b = 0; b < 3; ++b) {
      const Matrix3 dyad = outer_product(spatial[a], material[b]);
      const double product = stretches[a] * stretches[b];
      Matrix3 change;
      if (a == b) {
        change = by_deformation(moduli[a]) / stretches[a] - tau[a] / product * dyad;
      } else {
        const double apart = deviator[a] - deviator[b];
        const double shear = (std::abs(apart) > equal_strains ? (tau[a] - tau[b]) / std::sinh(apart)
                                                              : moduli[a][a] - moduli[a][b]) /
                             (2 * product);
        change = shear * dyad + (shear * stretches[b] / stretches[a] - tau[b] / product) *
                                    outer_product(spatial[b], material[a]);
      }
      add_outer_product(dyad, change, response.tangent);
    }
}

} // namespace tertium
