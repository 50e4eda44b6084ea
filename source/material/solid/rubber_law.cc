#include "material/solid/rubber_law.h"

#include "material/solid/principal_axes.h"

namespace tertium {

void RubberLaw::declare_parameters(dealii::ParameterHandler &prm) {
  bulk.declare(prm, "Bulk modulus",
               "K. Rubbers have about 2000 MPa. It matches 2/D1 only for small changes of volume.",
               above_zero);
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
  return distortion(axes.deviator, temperature).energy +
         bulk(temperature) / 2 * axes.log_J * axes.log_J;
}

void RubberLaw::respond_isothermally(const Matrix3 &F, double temperature,
                                     SolidResponse &response) const {
  const PrincipalAxes axes(F);
  const Distortion shape = distortion(axes.deviator, temperature);
  axes.respond(
      PrincipalStress::with_volumetric(shape.first, shape.second, bulk(temperature), axes.log_J),
      response);
}

} // namespace tertium
