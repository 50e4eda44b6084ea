#include "material/isotropic_law.h"

namespace tertium {

void IsotropicLaw::declare_parameters(dealii::ParameterHandler &prm) {
  add_optional(prm, "Bulk modulus", bulk, "K; goes with Shear modulus.", positive());
  add_optional(prm, "Shear modulus", shear, "μ.", positive());
  add_optional(prm, "Youngs modulus", young, "E; goes with Poisson ratio.", positive());
  add_optional(prm, "Poisson ratio", poisson, "ν, above −1 and below 0.5.",
               dealii::Patterns::Double(-1, 0.5));
  add_optional(prm, "Lame modulus", lame, "λ; goes with Shear modulus.");
}

void IsotropicLaw::finish_parameters() {
  const std::vector<std::pair<std::string, std::optional<double>>> keys{{"Bulk modulus", bulk},
                                                                        {"Shear modulus", shear},
                                                                        {"Youngs modulus", young},
                                                                        {"Poisson ratio", poisson},
                                                                        {"Lame modulus", lame}};
  std::vector<std::string> given;
  for (const auto &[key, value] : keys)
    if (value)
      given.push_back(key);
  if (given.empty())
    return;
  if (given.size() != 2 || !((shear && (bulk || lame)) || (young && poisson)))
    throw ParameterError(given.back(),
                         "'" + given.back() +
                             "' is not part of one pair of elastic constants. Give Bulk modulus "
                             "and Shear modulus, or Youngs modulus and Poisson ratio, or Lame "
                             "modulus and Shear modulus.");
  if (poisson && (*poisson <= -1 || *poisson >= 0.5))
    throw ParameterError("Poisson ratio", "'Poisson ratio' must be above -1 and below 0.5.");

  mu = shear ? *shear : *young / (2 * (1 + *poisson));
  K = bulk ? *bulk : lame ? *lame + 2 * mu / 3 : *young / (3 * (1 - 2 * *poisson));
  if (K <= 0)
    throw ParameterError("Lame modulus", "'Lame modulus' must be above -2/3 of Shear modulus.");
}

} // namespace tertium
