#include "base/built_in.h"
#include "material/isotropic_law.h"

#include <cmath>

namespace tertium {
namespace {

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
    const auto [K, mu] = constants(temperature);
    // Written with F⁻ᵀ: C⁻¹ loses too many digits in a flattened cell.
    const dealii::Tensor<2, 3> G = transpose(invert(F));
    const double log_J = std::log(determinant(F));
    const double shear = mu * std::exp(-2 * log_J / 3);
    const double mean = F.norm_square() / 3;
    const double along_G = K * log_J - shear * mean;
    response.stress = shear * F + along_G * G;

    const dealii::Tensor<2, 3> mixed = -2 * shear / 3 * F;
    const dealii::Tensor<2, 3> volumetric = (K + 2 * shear * mean / 3) * G + mixed;
    for (unsigned int i = 0; i < 3; ++i)
      for (unsigned int j = 0; j < 3; ++j) {
        for (unsigned int k = 0; k < 3; ++k)
          for (unsigned int l = 0; l < 3; ++l)
            response.tangent[i][j][k][l] =
                G[i][j] * volumetric[k][l] + mixed[i][j] * G[k][l] - along_G * G[k][j] * G[i][l];
        response.tangent[i][j][i][j] += shear;
      }
  }
};

TERTIUM_BUILT_IN(SolidLaw, NeoHookean, "neo-Hookean",
                 "Ψ = K/2 (ln J)² + μ/2 (J^(-2/3) tr C − 3). The default.");

} // namespace
} // namespace tertium
