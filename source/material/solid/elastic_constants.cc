#include "material/solid/elastic_constants.h"

namespace tertium {

void ElasticConstants::declare_parameters(dealii::ParameterHandler &prm) {
  bulk.declare(prm, "Bulk modulus", "K; goes with Shear modulus.", above_zero);
  shear.declare(prm, "Shear modulus", "μ.", above_zero);
  young.declare(prm, "Youngs modulus", "E; goes with Poisson ratio.", above_zero);
  poisson.declare(prm, "Poisson ratio", "ν, above −1 and below 0.5.", {-1, 0.5});
  lame.declare(prm, "Lame modulus", "λ; goes with Shear modulus.", any_value);
}

void ElasticConstants::finish_parameters() {
  std::vector<std::string> given;
  for (const Property *constant : {&bulk, &shear, &young, &poisson, &lame})
    if (*constant) {
      given.push_back(constant->key());
      is_variable = is_variable || constant->varies();
    }
  if (given.empty())
    return;
  if (given.size() != 2 || !((shear && (bulk || lame)) || (young && poisson)))
    throw ParameterError(given.back(),
                         "'" + given.back() +
                             "' is not part of one pair of elastic constants. Give Bulk modulus "
                             "and Shear modulus, or Youngs modulus and Poisson ratio, or Lame "
                             "modulus and Shear modulus.");
  try {
    fixed = is_variable ? fixed : evaluate(0);
  } catch (const PropertyOutOfRange &error) {
    throw ParameterError(error.key, error.what());
  }
}

InitialModuli ElasticConstants::evaluate(double temperature) const {
  if (young) {
    const double E = young(temperature);
    const double nu = poisson(temperature);
    return {E / (3 * (1 - 2 * nu)), E / (2 * (1 + nu))};
  }
  const double mu = shear(temperature);
  const double K = bulk ? bulk(temperature) : lame(temperature) + 2 * mu / 3;
  if (K <= 0)
    throw PropertyOutOfRange("Lame modulus", "'Lame modulus' must be above -2/3 of Shear modulus.");
  return {K, mu};
}

} // namespace tertium
