#include <tertium/material/energy_law.h>

#include "material/material_samples.h"
#include "material/solid/principal_axes.h"

#include <gtest/gtest.h>

namespace tertium::material_tests {
namespace {

const std::string rubber_moduli = "set Bulk modulus = 20\nset Shear modulus = 10\n";

class WrittenAsEnergy : public EnergyLaw<WrittenAsEnergy> {
public:
  template <typename Number>
  Number energy(const dealii::Tensor<2, 3, Number> &F, const Number &temperature) const {
    const Number J = determinant(F);
    const Number first_invariant = trace(transpose(F) * F);
    return (1.0 + temperature) * (10.0 * std::log(J) * std::log(J) +
                                  5.0 * (std::pow(J, -2.0 / 3) * first_invariant - 3.0));
  }
};

TEST(SolidLaws, AreObjectiveAndIsotropic) {
  std::mt19937 random(1);
  for (const char *name : {"neo-Hookean", "compressible neo-Hookean"}) {
    const auto law = plugin_from<SolidLaw>(name, rubber_moduli);
    for (int sample = 0; sample < 50; ++sample) {
      const Matrix3 F = identity_matrix() + random_matrix(random, 0.3);
      const Matrix3 Q = random_rotation(random);
      const Matrix3 R = random_rotation(random);
      SolidResponse plain;
      SolidResponse turned;
      law->respond(F, 0, plain);
      law->respond(Q * F * R, 0, turned);
      EXPECT_NEAR(law->strain_energy(Q * F * R, 0), law->strain_energy(F, 0), 1e-11) << name;
      EXPECT_LT((turned.stress - Q * plain.stress * R).norm(), 1e-10) << name;
    }
  }
}

TEST(SolidLaws, HaveTheDerivativesOfTheirEnergiesWhereStretchesAreEqual) {
  const std::string bulk = "set Bulk modulus = 20\n";
  std::mt19937 random(3);
  for (const auto &[name, keys] : std::multimap<std::string, std::string>{
           {"Mooney-Rivlin", bulk + "set C10 = 3\nset C01 = 2\n"},
           {"Yeoh", bulk + "set C10 = 3\nset C20 = -0.2\nset C30 = 0.1\n"},
           {"Ogden", bulk + "set Mu1 = 4\nset Alpha1 = 5\nset Mu2 = 1\nset Alpha2 = -1.5\n"},
           {"Yeoh", "set C10 = 3\nset D1 = 0.1\nset D2 = 0.5\nset D3 = 2\n"},
           {"linear elastic", rubber_moduli},
           {"Saint Venant-Kirchhoff", "set Youngs moduli = 30, 20, 10\nset Shear moduli = 4, 5, 6\n"
                                      "set Poisson ratios = 0.1, 0.2, 0.3\n"},
           {"additive plasticity", rubber_moduli + "set Yield stress = 1 + 3 * ep\n"},
           {"J2 plasticity", rubber_moduli + "set Yield stress = 1 + 3 * ep^0.3\n"}})
    for (const Vector3 &stretches :
         {Vector3({1.3, 0.8, 1.1}), Vector3({1.4, 0.9, 0.9}), Vector3({1.1, 1.1, 1.1})}) {
      const auto law = plugin_from<SolidLaw>(name, keys);
      Matrix3 F = random_rotation(random);
      for (unsigned int i = 0; i < 3; ++i)
        F[i] *= stretches[i];
      F = random_rotation(random) * F;
      const Matrix3 change = random_matrix(random, 1e-5);
      SolidResponse here;
      SolidResponse ahead;
      SolidResponse behind;
      law->respond(F, 0, here);
      law->respond(F + change, 0, ahead);
      law->respond(F - change, 0, behind);
      EXPECT_NEAR(law->strain_energy(F + change, 0) - law->strain_energy(F - change, 0),
                  2 * scalar_product(here.stress, change), 1e-11)
          << name;
      const Matrix3 predicted = dealii::double_contract<2, 0, 3, 1>(here.tangent, change);
      EXPECT_LT((ahead.stress - behind.stress - 2 * predicted).norm(), 1e-10) << name;
    }
}

TEST(RubberLaws, ResistAChangeOfVolumeByItsLogarithm) {
  constexpr double J = 0.9;
  const double stretch = std::cbrt(J);
  for (const auto &[name, keys] :
       std::map<std::string, std::string>{{"Mooney-Rivlin", "set C10 = 3\n"},
                                          {"Yeoh", "set C10 = 3\n"},
                                          {"Ogden", "set Mu1 = 4\nset Alpha1 = 5\n"}}) {
    SolidResponse response;
    plugin_from<SolidLaw>(name, keys + "set Bulk modulus = 20\n")
        ->respond(stretch * identity_matrix(), 0, response);
    EXPECT_NEAR(response.stress[0][0] * stretch / J, 20 * std::log(J) / J, 1e-12) << name;
  }
}

TEST(PrincipalStretches, GiveTheDistortionWhereTwoAreNearlyEqual) {
  std::mt19937 random(5);
  for (const double strain : {1e-4, 0.3})
    for (const double split : {0.0, 1e-12, 1e-8, 1e-4}) {
      const Vector3 deviator({2 * strain, split - strain, -split - strain});
      Matrix3 F = random_rotation(random);
      for (unsigned int i = 0; i < 3; ++i)
        F[i] *= 1.1 * std::exp(deviator[i]);
      EXPECT_NEAR(distortion_of(random_rotation(random) * F), deviator.norm(), 1e-14);
    }
}

TEST(SolidLaws, TakeEveryPairOfConstants) {
  // E = 26 and ν = 0.3 give μ = 10, λ = 15 and K = 65/3.
  for (const char *name : {"neo-Hookean", "compressible neo-Hookean"})
    for (const char *constants : {"set Youngs modulus = 26\nset Poisson ratio = 0.3\n",
                                  "set Lame modulus = 15\nset Shear modulus = 10\n"}) {
      const InitialModuli moduli = initial_moduli(*plugin_from<SolidLaw>(name, constants), 0);
      EXPECT_NEAR(moduli.bulk, 65.0 / 3, 1e-12);
      EXPECT_NEAR(moduli.shear, 10, 1e-12);
      EXPECT_NEAR(moduli.young(), 26, 1e-12);
    }
}

TEST(SolidLaws, ExpandAsFarWhenTheirModuliChangeWithTemperature) {
  Material material;
  material.law = std::make_unique<WrittenAsEnergy>();
  material.moduli = initial_moduli(*material.law, 0);
  material.thermal_expansion = Property(0.04);
  const double temperature = -0.5; // It halves the moduli.
  const Deformation free(std::exp(0.04 * temperature) * identity_matrix());
  const auto response_at = [&](double theta) {
    SolidResponse response;
    material.respond(free, theta, nullptr, response);
    return response;
  };
  EXPECT_LT(response_at(temperature).stress.norm(), 1e-13);
  const Matrix3 difference =
      response_at(temperature + 1e-5).stress - response_at(temperature - 1e-5).stress;
  EXPECT_LT((difference / 2e-5 - response_at(temperature).thermal_tangent).norm(), 1e-7);
}

TEST(SolidLaws, SacadoAgreesWithTheHandWrittenDerivatives) {
  std::mt19937 random(2);
  Matrix3 F = identity_matrix() + random_matrix(random, 0.3);
  for (const double flattening : {1.0, 1e-4}) {
    F[1] *= flattening;
    SolidResponse by_hand;
    SolidResponse by_sacado;
    plugin_from<SolidLaw>("neo-Hookean", rubber_moduli)->respond(F, 0, by_hand);
    WrittenAsEnergy().respond(F, 2, by_sacado);
    EXPECT_LT((by_sacado.stress - 3 * by_hand.stress).norm(), 1e-12 * by_hand.stress.norm());
    EXPECT_LT((by_sacado.tangent - 3 * by_hand.tangent).norm(), 1e-11 * by_hand.tangent.norm());
    EXPECT_LT((by_sacado.thermal_tangent - by_hand.stress).norm(), 1e-12 * by_hand.stress.norm());
  }
}

TEST(LogarithmicConductivity, RisesFromTheGasToItsLimit) {
  const auto at = [](double log_J, const std::string &keys) {
    MediumState state;
    state.jacobian = std::exp(log_J);
    state.gas_conductivity = 2;
    state.solid_conductivity = 100;
    return plugin_from<ConductivityLaw>("logarithmic", keys)->conductivity(state).val();
  };
  EXPECT_EQ(at(3, ""), 2);
  EXPECT_EQ(at(-0.5, ""), 2);
  EXPECT_NEAR(at(-3, ""), 18, 1e-12);
  EXPECT_EQ(at(-9, ""), 100);
  EXPECT_EQ(at(-9, "set Maximum conductivity = 30"), 30);
  EXPECT_EQ(at(-9, "set Maximum conductivity = 1"), 2);
}

} // namespace
} // namespace tertium::material_tests
