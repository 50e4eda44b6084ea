#include "base/built_in.h"
#include "material/packed_matrix.h"
#include "material/solid/isotropic_law.h"

#include <cmath>

namespace tertium {
namespace {

class CompressibleNeoHookean : public IsotropicLaw {
public:
  double strain_energy(const dealii::Tensor<2, 3> &F, double temperature) const override {
    const auto [K, mu] = constants(temperature);
    const double lambda = K - 2 * mu / 3;
    const double log_J = std::log(determinant(F));
    return mu / 2 * (F.norm_square() - 3) - mu * log_J + lambda / 2 * log_J * log_J;
  }

protected:
  void respond_isothermally(const dealii::Tensor<2, 3> &F, double temperature,
                            SolidResponse &response) const override {
    const auto [K, mu] = constants(temperature);
    const double lambda = K - 2 * mu / 3;
    const dealii::Tensor<2, 3> G = transpose(invert(F));
    const double along_G = lambda * std::log(determinant(F)) - mu;
    response.stress = mu * F + along_G * G;
    response.tangent = 0;
    add_outer_product(lambda * G, G, response.tangent);
    add_inverse_derivative(along_G, G, response.tangent);
    for (unsigned int i = 0; i < 3; ++i)
      for (unsigned int j = 0; j < 3; ++j)
        response.tangent[i][j][i][j] += mu;
  }
};

TERTIUM_BUILT_IN(SolidLaw, CompressibleNeoHookean, "compressible neo-Hookean",
                 "Ψ = μ/2 (tr C − 3) − μ ln J + λ/2 (ln J)².");

} // namespace
} // namespace tertium
