#include "material/solid/rubber_law.h"

#include "material/solid/principal_axes.h"

namespace tertium {

void RubberLaw::declare_parameters(dealii::ParameterHandler &prm) {
  bulk.declare(prm, "Bulk modulus", "K. Rubbers have about 2000 MPa.", above_zero);
  compliances[0].declare(
      prm, "D1", "Instead, the volumetric energy is (J − 1)²/D1 + (J − 1)⁴/D2 + (J − 1)⁶/D3.",
      above_zero);
  compliances[1].declare(prm, "D2", "Left out, there is no such term.", above_zero);
  compliances[2].declare(prm, "D3", "Likewise.", above_zero);
}

void RubberLaw::finish_parameters() {
  if (!compliances[0])
    bulk.require();
  for (const Property &compliance : compliances)
    if (bulk && compliance)
      throw ParameterError(compliance.key(), '\'' + compliance.key() +
                                                 "' and 'Bulk modulus' disagree. Give only one.");
}

bool RubberLaw::volume_varies() const {
  return bulk.varies() || std::any_of(compliances.begin(), compliances.end(),
                                      [](const Property &own) { return own.varies(); });
}

std::array<double, 3> RubberLaw::dilatation(double log_J, double temperature) const {
  if (bulk) {
    const double K = bulk(temperature);
    return {K / 2 * log_J * log_J, K * log_J, K};
  }
  const double change = std::expm1(log_J), J = 1 + change;
  std::array<double, 3> sums{};
  for (unsigned int k = 0; k < compliances.size(); ++k)
    if (const double n = 2 * k + 2; compliances[k]) {
      const double factor = std::pow(change, n - 2) / compliances[k](temperature);
      sums[0] += factor * change * change;
      sums[1] += factor * n * J * change;
      sums[2] += factor * n * J * (change + (n - 1) * J);
    }
  return sums;
}

void RubberLaw::Distortion::add_power(double modulus, double exponent, const Vector3 &strains) {
  for (unsigned int a = 0; a < 3; ++a) {
    const double growth = std::expm1(exponent * strains[a]);
    energy += 2 * modulus / (exponent * exponent) * growth;
    first[a] += 2 * modulus / exponent * (1 + growth);
    second[a][a] += 2 * modulus * (1 + growth);
  }
}

double RubberLaw::strain_energy(const Matrix3 &F, double temperature) const {
  const PrincipalAxes axes(F);
  return distortion(axes.deviator, temperature).energy + dilatation(axes.log_J, temperature)[0];
}

void RubberLaw::respond_isothermally(const Matrix3 &F, double temperature,
                                     SolidResponse &response) const {
  const PrincipalAxes axes(F);
  const Distortion shape = distortion(axes.deviator, temperature);
  const auto [energy, mean, stiffness] = dilatation(axes.log_J, temperature);
  axes.respond(PrincipalStress::with_volumetric(shape.first, shape.second, mean, stiffness),
               response);
}

} // namespace tertium
