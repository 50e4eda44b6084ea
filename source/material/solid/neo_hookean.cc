#include "base/built_in.h"
#include "material/packed_matrix.h"
#include "material/solid/isotropic_law.h"

#include <cmath>

namespace tertium {
namespace {

TERTIUM_VECTORIZED_WHOLE void respond_with(const InitialModuli &moduli, const Matrix3 &F,
                                           SolidResponse &response) {
  const auto [K, mu] = moduli;
  // Written with F⁻ᵀ: C⁻¹ loses too many digits in a flattened cell.
  const Matrix3 inverse = invert(F);
  const Matrix3 G = transpose(inverse);
  const double log_J = std::log(determinant(F));
  const double shear = mu * std::exp(-2 * log_J / 3);
  const double mean = F.norm_square() / 3;
  const double along_G = K * log_J - shear * mean;
  response.stress = shear * F + along_G * G;

  const Matrix3 mixed = -2 * shear / 3 * F;
  const PackedMatrix volumetric((K + 2 * shear * mean / 3) * G + mixed);
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j) {
      PackedMatrix row;
      row.add(G[i][j], volumetric);
      row.add(mixed[i][j], PackedMatrix(G));
      row.add(-along_G * inverse[j], G[i]);
      row.store(response.tangent[i][j]);
      response.tangent[i][j][i][j] += shear;
    }
}

class NeoHookean : public IsotropicLaw {
public:
  double strain_energy(const dealii::Tensor<2, 3> &F, double temperature) const override {
    const auto [K, mu] = constants(temperature);
    const double log_J = std::log(determinant(F));
    return K / 2 * log_J * log_J + mu / 2 * (std::exp(-2 * log_J / 3) * F.norm_square() - 3);
  }

protected:
  void respond_isothermally(const dealii::Tensor<2, 3> &F, double temperature,
                            SolidResponse &response) const override {
    respond_with(constants(temperature), F, response);
  }
};

TERTIUM_BUILT_IN(SolidLaw, NeoHookean, "neo-Hookean",
                 "Ψ = K/2 (ln J)² + μ/2 (J^(-2/3) tr C − 3). The default.");

} // namespace
} // namespace tertium
