#include "material/solid/principal_axes.h"

#include "material/packed_matrix.h"

#include <deal.II/base/symmetric_tensor.h>

namespace tertium {
namespace {

/// Closer logarithmic stretches count as equal. The quotient's roundoff and the limit's error are
/// then both about 1e-8.
constexpr double equal_strains = 1e-8;

Vector3 deviator_of(const Vector3 &strains) {
  return strains - (strains[0] + strains[1] + strains[2]) / 3 * Vector3({1, 1, 1});
}

} // namespace

PrincipalStress PrincipalStress::with_volumetric(const Vector3 &first, const Matrix3 &second,
                                                 double mean, double bulk) {
  const Vector3 ones({1, 1, 1});
  const Matrix3 deviatoric = identity_matrix() - outer_product(ones, ones) / 3;
  return {deviatoric * first + mean * ones,
          deviatoric * second * deviatoric + bulk * outer_product(ones, ones)};
}

double distortion_of(const Matrix3 &F) {
  // Close eigenvalues lose half their digits here, but by opposite amounts that cancel in the norm.
  const auto growths = eigenvalues(symmetrize(transpose(F) * F - identity_matrix()));
  Vector3 strains;
  for (unsigned int a = 0; a < 3; ++a)
    strains[a] = std::log1p(growths[a]) / 2;
  return deviator_of(strains).norm();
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
  deviator = deviator_of(deviator);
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

TERTIUM_VECTORIZED_WHOLE void PrincipalAxes::respond(const PrincipalStress &stress,
                                                     SolidResponse &response) const {
  const auto &[tau, moduli] = stress;
  response.stress = by_deformation(tau);
  Vector3 shears; // in the plane across each axis
  for (unsigned int c = 0; c < 3; ++c) {
    const unsigned int a = (c + 1) % 3, b = (c + 2) % 3;
    const double apart = deviator[a] - deviator[b];
    shears[c] = std::abs(apart) > equal_strains ? (tau[a] - tau[b]) / std::sinh(apart)
                                                : moduli[a][a] - moduli[a][b];
  }

  // The tangent is the sum of the dyads of a spatial and a material axis, each times its change.
  std::array<std::array<PackedMatrix, 3>, 3> changes;
  const Vector3 inverse({1 / stretches[0], 1 / stretches[1], 1 / stretches[2]});
  for (unsigned int a = 0; a < 3; ++a)
    for (unsigned int b = 0; b < 3; ++b) {
      const double scale = inverse[a] * inverse[b];
      changes[a][a].add(scale * (moduli[a][b] - (a == b ? tau[a] : 0)) * spatial[b], material[b]);
      if (a == b)
        continue;
      const double shear = scale * shears[3 - a - b] / 2;
      changes[a][b].add(shear * spatial[a], material[b]);
      changes[a][b].add((shear * stretches[b] * inverse[a] - scale * tau[b]) * spatial[b],
                        material[a]);
    }
  for (unsigned int j = 0; j < 3; ++j) {
    std::array<PackedMatrix, 3> by_axis;
    for (unsigned int a = 0; a < 3; ++a)
      for (unsigned int b = 0; b < 3; ++b)
        by_axis[a].add(material[b][j], changes[a][b]);
    for (unsigned int i = 0; i < 3; ++i) {
      PackedMatrix row;
      for (unsigned int a = 0; a < 3; ++a)
        row.add(spatial[a][i], by_axis[a]);
      row.store(response.tangent[i][j]);
    }
  }
}

} // namespace tertium
