#include "model/domain.h"

#include "base/text.h"
#include "model/reading/default_moduli.h"

#include <boost/format.hpp>

namespace tertium {
namespace {

std::string default_multiple(const std::string &symbol, double factor) {
  return (boost::format("%s, a stress. Left out, the solver chooses it to meet the Contact "
                        "tolerance. A drawn medium starts from %g times the softest solid's "
                        "Young's modulus.") %
          symbol % factor)
      .str();
}

} // namespace

std::string Domain::title() const {
  return (is_medium() ? "Third medium " : "Solid ") + in_quotes(name);
}

MediumModuli Domain::tuned_moduli(const MediumTuning &tuning) const {
  const auto lowered = [](double value, bool is_chosen, double drop) {
    return is_chosen ? value * std::pow(10, -drop) : value;
  };
  const auto [coupling, gradient, length] = moduli.regularization;
  return {lowered(moduli.stiffness, chose_stiffness, tuning.stiffness_drop),
          {lowered(coupling, chose_coupling, tuning.regularization_drop),
           lowered(gradient, chose_gradient, tuning.regularization_drop), length}};
}

void DomainKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Regions", regions, "The names or numbers of the mesh regions that it fills.");
  add_expression(prm, "Conductivity", conductivity, {"theta"},
                 "k, or a medium's k_gas: a number, or a formula in the temperature theta. An "
                 "isothermal run needs none.");
  domain.material.thermal_expansion.declare(prm, "Thermal expansion",
                                            "α, the linear coefficient: the mean one between the "
                                            "Reference temperature and theta. Left out, 0.",
                                            any_value);
  add_optional(prm, "Reference temperature", reference_temperature,
               "θ₀, at which there is no thermal strain. Left out, it is 0 for a solid, and the "
               "first solid's for a medium.");
  add_optional(prm, "Density", density,
               "Mass per undeformed volume, for inertia and for transient conduction.", positive());
  domain.material.heat_capacity.declare(prm, "Heat capacity", "Per unit mass; goes with Density.",
                                        above_zero);
  add_load(prm, "Initial temperature", domain.initial_temperature,
           "At t = 0, or the first guess of a steady run. Left out, it is θ₀.");
  add_load(prm, "Heat source", domain.heat_source, "Heat per undeformed volume and time.");
  prm.add_parameter("Body force", body_force,
                    "Force per undeformed volume: a formula for each direction, separated by "
                    "commas or semicolons.",
                    formula_list());
}

void DomainKeys::finish_parameters() {
  if (!body_force.empty())
    parse_loads("Body force", body_force, {"x", "y", "z", "t"}, domain.body_force.data(),
                dimension);
  if (regions.empty() && !domain.is_meshed)
    throw ParameterError("Regions",
                         domain.is_medium()
                             ? "'Between' is missing. List the regions that may touch, or 'all'. "
                               "A medium that is drawn in the mesh takes 'Regions' instead."
                             : "'Regions' is missing. List the mesh regions that it fills.");
  Material &material = domain.material;
  if (!density && material.heat_capacity)
    throw ParameterError("Heat capacity",
                         "'Density' and 'Heat capacity' go together. Give both or neither.");
  material.density = density.value_or(0);
  material.reference_temperature = reference_temperature.value_or(material.reference_temperature);
  if (conductivity.depends_on("theta"))
    material.conductivity_formula = conductivity;
  material.constant_conductivity = conductivity({material.reference_temperature});
}

void StressFreeKeys::declare_parameters(dealii::ParameterHandler &prm) {
  add_optional(prm, "Stress-free temperature", temperature,
               "θ₀, if the part is free of stress at another temperature than the Reference "
               "temperature from which its Thermal expansion was measured.");
}

void StressFreeKeys::apply_to(Material &material) const {
  if (!temperature)
    return;
  material.expansion_offset = *temperature - material.reference_temperature;
  material.reference_temperature = *temperature;
}

void BetweenKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Between", list,
                    "In place of Regions: the regions between which the program meshes the "
                    "medium, or `all`. One name alone means self-contact, which `all` includes.");
  prm.add_parameter("Faces", faces,
                    "In place of Between: pairs of face groups, such as `pin: bore, head: top`. "
                    "Only these touch.");
  add_optional(prm, "Adjust", domain.adjust,
               "With Between: initial gaps and overlaps up to this size count as touching, free "
               "of stress. Left out, none do; or with a Clearance, those up to 5% of a face.",
               dealii::Patterns::Double(0));
  prm.add_parameter("Adjust overlaps", domain.adjusts_all_overlaps,
                    "Whether Adjust takes overlaps of any depth too.");
  add_optional(prm, "Clearance", domain.clearance,
               "The gap that those get instead. It is negative for an interference.");
}

void BetweenKeys::finish_parameters() {
  if (!list.empty() && !faces.empty())
    throw ParameterError("Faces", "A Third medium takes 'Between' or 'Faces', not both.");
  domain.is_meshed = !list.empty() || !faces.empty();
  if (domain.adjusts_all_overlaps && !domain.adjust)
    domain.adjust = 0;
  if (!domain.is_meshed && (domain.adjust || domain.clearance))
    throw ParameterError(domain.adjust ? "Adjust" : "Clearance",
                         "'Adjust' and 'Clearance' need 'Between'. A drawn medium has the gap "
                         "that it is drawn with.");
}

void MediumKeys::declare_parameters(dealii::ParameterHandler &prm) {
  add_optional(prm, "Stiffness", stiffness,
               default_multiple("γ, the medium's shear modulus", default_stiffness) +
                   " If the section gives elastic constants, the default is theirs, and a "
                   "Stiffness scales them.",
               positive());
  add_optional(prm, "Coupling modulus", coupling, default_multiple("β₁", default_coupling),
               positive());
  add_optional(prm, "Gradient modulus", gradient, default_multiple("β₂", default_gradient),
               dealii::Patterns::Double(0));
  add_optional(prm, "Length scale", length,
               "d in the regularization. Left out, it is the longest edge of the mesh's bounding "
               "box.",
               positive());
  prm.add_parameter("Quadrature", quadrature,
                    "Lobatto points keep the cells' corners from inverting. The paper uses Gauss "
                    "points.",
                    dealii::Patterns::Selection("lobatto|gauss"));
  add_load(prm, "Cavity pressure", domain.cavity_pressure,
           "The pressure of a fluid that fills the medium. Positive inflates.");
}

} // namespace tertium
