#include "material/material_samples.h"

#include <gtest/gtest.h>

namespace tertium::material_tests {
namespace {

struct LawChoice {
  std::string law;
  std::string regularization; // empty for a solid
  std::string conductivity;
  std::string conductivity_keys;
  double flattening;
};

/// One point of a material, in a random state.
class SamplePoint {
public:
  SamplePoint(const LawChoice &choice, unsigned int dimension) {
    material.law =
        plugin_from<SolidLaw>(choice.law, "set Bulk modulus = 2\nset Shear modulus = 1\n");
    material.moduli = initial_moduli(*material.law, 0);
    material.thermal_expansion = Property(0.02);
    material.density = 2;
    material.heat_capacity = Property(1.5);
    material.conductivity_formula = Expression("1 + 0.1 * theta^2", {"theta"});
    material.solid_conductivity = 1000;
    layout = {dimension, dimension + 1, slot_count(dimension, false)};
    if (!choice.regularization.empty()) {
      material.regularization = plugin_from<Regularization>(choice.regularization);
      material.conductivity_law =
          plugin_from<ConductivityLaw>(choice.conductivity, choice.conductivity_keys);
      layout.n_components += material.regularization->auxiliary_fields(dimension);
      layout.n_slots = slot_count(dimension, material.regularization->needs_hessian());
    }
    conditions = {0.01, {1, 0.3, 2}, {identity_matrix()[1], 0.2, 1, 0}, true, nullptr, {5, 0.1}};

    std::mt19937 random(dimension);
    std::uniform_real_distribution<double> value(-0.2, 0.2);
    for (unsigned int index = 0; index < layout.size(); ++index)
      variables.push_back(value(random));
    variables[layout.value(dimension)] += 2;
    for (unsigned int j = 0; j < dimension; ++j) {
      double &entry = variables[layout.gradient(1, j)];
      entry = j == 1 ? choice.flattening * (1 + entry) - 1 : choice.flattening * entry;
    }
  }

  std::vector<double> flux(std::vector<double> *tangent = nullptr) const {
    std::vector<double> result(layout.size());
    PointTerms terms = layout;
    terms.variables = variables.data();
    terms.flux = result.data();
    terms.tangent = tangent != nullptr ? tangent->data() : nullptr;
    material.add_terms(conditions, terms);
    return result;
  }

  double energy() const {
    PointTerms terms = layout;
    terms.variables = variables.data();
    material.add_terms(conditions, terms);
    return terms.energy;
  }

  Material material;
  PointConditions conditions;
  PointTerms layout;
  std::vector<double> variables;
};

void expect_consistent(SamplePoint point, double step) {
  const std::size_t size = point.layout.size();
  std::vector<double> tangent(size * size);
  const std::vector<double> flux = point.flux(&tangent);
  for (std::size_t column = 0; column < size; ++column) {
    point.variables[column] += step;
    const std::vector<double> above = point.flux();
    const double energy_above = point.energy();
    point.variables[column] -= 2 * step;
    const std::vector<double> below = point.flux();
    const double energy_below = point.energy();
    point.variables[column] += step;

    if (column / point.layout.n_slots != point.layout.dimension) {
      EXPECT_NEAR(flux[column], (energy_above - energy_below) / (2 * step),
                  1e-6 * (1 + std::abs(flux[column])))
          << column;
    }
    for (std::size_t row = 0; row < size; ++row) {
      const double entry = tangent[row * size + column];
      EXPECT_NEAR(entry, (above[row] - below[row]) / (2 * step),
                  1e-6 * (1 + std::abs(entry) + std::abs(flux[row])))
          << row << ", " << column;
    }
  }
}

TEST(PointTerms, FluxAndTangentAreDerivatives) {
  const std::string rough = "set Contact conductivity = 3\nset Roughness = 0.1\n"
                            "set Asperity slope = 0.2\nset Microhardness = 5\n";
  const std::string formula = "set Conductance = sqrt(p) * (1 + theta)\n";
  const std::vector<LawChoice> choices{
      {"neo-Hookean", "", "", "", 1},
      {"compressible neo-Hookean", "", "", "", 0.5},
      {"neo-Hookean", "auxiliary fields", "logarithmic", "", 1},
      {"neo-Hookean", "auxiliary fields", "logarithmic", "", 0.01},
      {"neo-Hookean", "direct gradient", "contact conductance", formula, 0.01},
      {"neo-Hookean", "direct gradient", "contact conductance", formula, 0.03},
      {"compressible neo-Hookean", "HuHu-LuLu", "Cooper-Mikic-Yovanovich", rough, 0.01},
      {"neo-Hookean", "corotational", "contact conductance",
       "set Conductance table = 0: 0: 1, 1000: 0: 50, 0: 9: 2, 1000: 9: 90\n", 0.01}};
  for (const LawChoice &choice : choices)
    for (const unsigned int dimension : {2U, 3U}) {
      SCOPED_TRACE(choice.law + ", " + choice.regularization + ", " + choice.conductivity + ", " +
                   std::to_string(dimension));
      expect_consistent(SamplePoint(choice, dimension), 2e-5 * choice.flattening);
    }
}

TEST(PointTerms, CorotationalEnergyVanishesForAnyRigidRotation) {
  std::mt19937 random(4);
  std::uniform_real_distribution<double> component(-1, 1);
  SamplePoint point({"neo-Hookean", "corotational", "logarithmic", "", 1}, 3);
  for (int sample = 0; sample < 50; ++sample) {
    Vector3 axis({component(random), component(random), component(random)});
    axis /= axis.norm();
    const double angle = 4 * component(random);
    std::fill(point.variables.begin(), point.variables.end(), 0.0);
    for (unsigned int j = 0; j < 3; ++j) {
      const Vector3 unit = identity_matrix()[j];
      const Vector3 change = std::sin(angle) * cross_product_3d(axis, unit) +
                             (1 - std::cos(angle)) * (axis[j] * axis - unit);
      for (unsigned int i = 0; i < 3; ++i)
        point.variables[point.layout.gradient(i, j)] = change[i];
    }
    const Vector3 p = point.conditions.moduli.length * 4 * std::tan(angle / 4) * axis;
    point.variables[point.layout.value(4)] = -p[2];
    point.variables[point.layout.value(5)] = p[1];
    point.variables[point.layout.value(6)] = -p[0];
    EXPECT_NEAR(point.energy(), 0, 1e-14);
    point.variables[point.layout.value(4)] += 0.1;
    EXPECT_GT(point.energy(), 1e-5);
  }
}

} // namespace
} // namespace tertium::material_tests
