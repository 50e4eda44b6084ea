#pragma once

#include <tertium/material/derivatives.h>
#include <tertium/material/solid_law.h>

namespace tertium {

/// A solid law given by its energy; Sacado supplies stress and tangent. @p Law derives from this
/// class and has the public member
/// @code
///   template <typename Number>
///   Number energy(const dealii::Tensor<2, 3, Number> &F, const Number &temperature) const;
/// @endcode
/// Give intermediate values the type `Number`: with `auto`, Sacado's expressions dangle.
template <typename Law>
class EnergyLaw : public SolidLaw {
public:
  double strain_energy(const dealii::Tensor<2, 3> &F, double temperature) const override {
    return static_cast<const Law &>(*this).energy(F, temperature);
  }

  void respond(const dealii::Tensor<2, 3> &F, double temperature,
               SolidResponse &response) const override {
    using Number = SecondOrder<10>;
    constexpr int temperature_index = 9;
    dealii::Tensor<2, 3, Number> variables;
    for (int a = 0; a < 9; ++a)
      variables[a / 3][a % 3] = independent_variable<10>(a, F[a / 3][a % 3]);
    const Number psi = static_cast<const Law &>(*this).energy(
        variables, independent_variable<10>(temperature_index, temperature));

    for (int a = 0; a < 9; ++a) {
      const FirstOrder<10> stress = psi.dx(a);
      response.stress[a / 3][a % 3] = stress.val();
      response.thermal_tangent[a / 3][a % 3] = stress.dx(temperature_index);
      for (int b = 0; b < 9; ++b)
        response.tangent[a / 3][a % 3][b / 3][b % 3] = stress.dx(b);
    }
  }
};

} // namespace tertium
