#include "model/reading/default_moduli.h"

#include "material/interface/gap_conductance.h"

#include <algorithm>

namespace tertium {
namespace {

/// The median diameter of a domain's cells.
double typical_cell_size(const Model &model, unsigned int domain) {
  std::vector<double> sizes;
  for (std::size_t cell = 0; cell < model.mesh.cells.size(); ++cell) {
    if (model.cell_domains[cell] != domain)
      continue;
    double &size = sizes.emplace_back();
    for (const unsigned int first : model.mesh.cells[cell].nodes)
      for (const unsigned int second : model.mesh.cells[cell].nodes) {
        const auto &a = model.mesh.nodes[first];
        const auto &b = model.mesh.nodes[second];
        size = std::max(size, std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]));
      }
  }
  std::sort(sizes.begin(), sizes.end());
  return sizes.empty() ? model.extent : sizes[sizes.size() / 2] / std::pow(2, model.refinements);
}

} // namespace

void choose_default_moduli(Model &model) {
  const double stress = model.softest_modulus;
  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    Domain &domain = model.domains[index];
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
      moduli.gradient = std::min(moduli.gradient,
                                 cell_bending_modulus * stress *
                                     std::pow(typical_cell_size(model, index) / moduli.length, 2));
  }
}

} // namespace tertium
