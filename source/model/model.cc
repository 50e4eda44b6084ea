#include "model/model.h"

#include "mesh/mesh_tools.h"
#include "mesh/separate_bodies.h"

#include <algorithm>

namespace tertium {

double Model::stiffest_modulus() const {
  double modulus = 0;
  for (const Domain &domain : domains)
    modulus = std::max(modulus, domain.is_medium() ? 0 : domain.material.moduli.young());
  return modulus;
}

std::string Model::part_name(unsigned int piece) const {
  return label(outline.regions[piece_parts[piece]]);
}

std::vector<unsigned int> Model::solid_bodies() const {
  return number_bodies(outline, [&](unsigned int piece) { return is_solid(piece); });
}

bool Model::has_solid_in(unsigned int region) const {
  const std::vector<unsigned int> &pieces = outline.regions[region].pieces;
  return std::any_of(pieces.begin(), pieces.end(),
                     [&](unsigned int piece) { return is_solid(piece); });
}

Model::Drives Model::drives() const {
  Drives all;
  const auto add = [](const Load &load, std::vector<const Load *> &loads) {
    if (load)
      loads.push_back(&load);
  };
  for (const Boundary &boundary : boundaries)
    for (unsigned int i = 0; i < 3; ++i) {
      add(boundary.attachment.displacement[i], all.motions);
      add(boundary.attachment.rotation[i], all.motions);
      add(boundary.attachment.force[i], all.forces);
      add(boundary.attachment.moment[i], all.moments);
    }
  for (const Bolt &bolt : bolts)
    if (bolt.is_shortened)
      add(bolt.shortening, all.motions);
    else if (bolt.is_tightened)
      add(bolt.preload, all.forces);
  return all;
}

bool Model::is_suspended(const Domain &medium) const {
  const auto takes_over = [&](const Domain &other) {
    // One region alone stands for its self-contact.
    const bool has_its_regions = medium.between.size() > 1
                                     ? std::includes(other.between.begin(), other.between.end(),
                                                     medium.between.begin(), medium.between.end())
                                     : other.between == medium.between;
    return other.is_meshed && other.is_active &&
           (other.takes_all() || (has_its_regions && other.face_pairs == medium.face_pairs));
  };
  return !medium.is_active && std::none_of(domains.begin(), domains.end(), takes_over);
}

bool Model::keeps_variables() const {
  return std::any_of(domains.begin(), domains.end(),
                     [](const Domain &domain) { return domain.material.history_law != nullptr; }) ||
         std::any_of(extensions.begin(), extensions.end(),
                     [](const ExtensionEntry &entry) { return !entry.history.empty(); });
}

void MeshKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Refinements", model.refinements, "How often every cell is halved.",
                    dealii::Patterns::Integer(0, 12));
  add_optional(prm, "Degree", degree,
               "Of the shape functions of all fields. Left out, it is 2 for a file of quadratic "
               "cells, and else 1.",
               dealii::Patterns::Integer(1, 2));
  prm.add_parameter("Serendipity", model.serendipity,
                    "Use 8-node quadrilaterals and 20-node hexahedra at degree 2.");
}

void MeshKeys::choose_degree(bool is_from_file) const {
  model.chose_quadratic = !degree && is_from_file && model.outline.is_quadratic;
  model.degree = model.chose_quadratic ? 2 : static_cast<unsigned int>(degree.value_or(1));
  if (model.serendipity && model.degree != 2)
    throw ParameterError("Serendipity", "'Serendipity = true' needs 'Degree = 2'.");
}

void RadiationKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.declare_entry("Stefan-Boltzmann constant", "5.670374419e-8", positive(),
                    "For radiation, in your units. The default is in W/(m² K⁴).");
  prm.add_action("Stefan-Boltzmann constant", [this](const std::string &value) {
    model.stefan_boltzmann = dealii::Utilities::string_to_double(value);
  });
  prm.add_parameter("Absolute zero", model.absolute_zero,
                    "For radiation, on your temperature scale: −273.15 for °C.");
}

} // namespace tertium
