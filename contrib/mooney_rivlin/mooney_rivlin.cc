// A solid law as a plugin. It gives the energy; stress and tangent follow by differentiation.
#include <tertium/material/energy_law.h>

namespace {

class MooneyRivlin : public tertium::EnergyLaw<MooneyRivlin> {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    prm.add_parameter("C10", c10, "The factor of the first invariant.");
    prm.add_parameter("C01", c01, "The factor of the second invariant.");
    prm.add_parameter("Bulk modulus", bulk, "K.");
  }

  void finish_parameters() override {
    if (c10 + c01 <= 0)
      throw tertium::ParameterError("C10", "'C10' plus 'C01' must be greater than 0.");
    if (bulk <= 0)
      throw tertium::ParameterError("Bulk modulus", "'Bulk modulus' must be greater than 0.");
  }

  template <typename Number>
  Number energy(const dealii::Tensor<2, 3, Number> &F, const Number & /*temperature*/) const {
    const dealii::Tensor<2, 3, Number> C = transpose(F) * F;
    const Number log_J = std::log(determinant(F));
    const Number I1 = trace(C);
    const Number I2 = (I1 * I1 - trace(C * C)) / 2.0;
    return c10 * (std::exp(-2.0 / 3 * log_J) * I1 - 3.0) +
           c01 * (std::exp(-4.0 / 3 * log_J) * I2 - 3.0) + bulk / 2 * log_J * log_J;
  }

private:
  double c10 = 0;
  double c01 = 0;
  double bulk = 0;
};

TERTIUM_REGISTER(tertium::SolidLaw, MooneyRivlin, "Mooney-Rivlin",
                 "Ψ = C10 (J^(-2/3) I₁ − 3) + C01 (J^(-4/3) I₂ − 3) + K/2 (ln J)².");

} // namespace
