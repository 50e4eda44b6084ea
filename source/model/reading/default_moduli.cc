#include "model/reading/default_moduli.h"

#include "material/interface/gap_conductance.h"

#include <algorithm>

namespace tertium {

void choose_default_moduli(Model &model) {
  const double stress = model.softest_modulus;
  for (Domain &domain : model.domains) {
    if (!domain.is_medium())
      continue;
    RegularizationModuli &moduli = domain.moduli.regularization;
    domain.chose_stiffness = std::isnan(domain.moduli.stiffness);
    if (domain.chose_stiffness) {
      domain.moduli.stiffness = default_stiffness * stress;
      domain.material.closed_fraction = std::min(widest_closed_fraction, model.contact_tolerance);
    }
    if (domain.is_meshed)
      continue;
    domain.chose_gradient = std::isnan(moduli.gradient);
    if (std::isnan(moduli.coupling)) {
      moduli.coupling = default_coupling * stress;
      domain.chose_coupling = model.auxiliary_fields(domain) > 0 || domain.chose_gradient;
    }
    if (!domain.chose_gradient)
      continue;
    moduli.gradient = default_gradient * stress;

    // With no β₁ to cap it, β₂ d² would stiffen cells that are small against the model.
    constexpr double cell_bending_modulus = 0.02;
    if (model.auxiliary_fields(domain) == 0)
      moduli.gradient = std::min(
          moduli.gradient,
          cell_bending_modulus * stress *
              std::pow(domain.cell_diameter / std::pow(2, model.refinements) / moduli.length, 2));
  }
}

} // namespace tertium
