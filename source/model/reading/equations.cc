#include "model/reading/equations.h"

#include "base/text.h"

#include <algorithm>

namespace tertium {
namespace {

template <typename Items, typename Test>
bool any_item(const Items &items, const Test &test) {
  return std::any_of(items.begin(), items.end(), test);
}

bool may_be_nonzero(const Load &load) {
  for (const char *variable : {"x", "y", "z", "t"})
    if (load.expression.depends_on(variable))
      return true;
  return load.expression({0, 0, 0, 0}) != 0;
}

bool has_equation(const Boundary &boundary, bool of_temperatures, unsigned int dimension) {
  return any_item(boundary.equations, [&](const NodeEquation &equation) {
    return (equation.terms[0].component == dimension) == of_temperatures;
  });
}

/// The first thing that could deform the solids, in words; empty if there is none.
std::string find_mechanical_cause(const Model &model) {
  if (model.is_dynamic)
    return "'Inertia'";
  const unsigned int n = model.dimension();
  auto [loads, forces, moments] = model.drives();
  loads.insert(loads.end(), forces.begin(), forces.end());
  loads.insert(loads.end(), moments.begin(), moments.end());
  for (const Boundary &boundary : model.boundaries) {
    loads.insert(loads.end(), {&boundary.normal_displacement, &boundary.pressure});
    if (has_equation(boundary, false, n))
      loads.push_back(&boundary.right_side);
    for (unsigned int i = 0; i < n; ++i)
      loads.insert(loads.end(), {&boundary.prescribed[i], &boundary.flux[i], &boundary.force[i]});
  }
  for (unsigned int k = 0; k < n * n; ++k)
    loads.push_back(&model.periodicity.gradients[k]);
  for (const Domain &domain : model.domains) {
    loads.push_back(&domain.cavity_pressure);
    for (const Load &load : domain.body_force)
      loads.push_back(&load);
  }
  for (const Load *load : loads)
    if (may_be_nonzero(*load))
      return in_quotes(load->key) + " at " + load->where.text();
  for (const Domain &domain : model.domains)
    if (!domain.material.thermal_expansion.is_zero() || domain.material.built_in == nullptr)
      return (domain.material.built_in == nullptr ? "the 'Model' of "
                                                  : "the 'Thermal expansion' of ") +
             domain.title();
  return "";
}

/// With supports and moduli, a medium may press parts that overlap, and an extension may load them.
void decide_mechanics(Model &model) {
  const auto bare = std::find_if(model.domains.begin(), model.domains.end(), [](const Domain &d) {
    return !d.is_medium() && !d.material.law->has_moduli();
  });
  const bool is_supported = any_item(model.boundaries, [&](const Boundary &boundary) {
    return boundary.normal_displacement || boundary.attachment ||
           has_equation(boundary, false, model.dimension()) ||
           std::any_of(&boundary.prescribed[0], &boundary.prescribed[model.dimension()],
                       [](const Load &load) { return bool(load); });
  });
  const bool may_deform =
      !model.extensions.empty() || (is_supported && model.domains.back().is_medium());
  const std::string cause = find_mechanical_cause(model);
  model.mechanical =
      !model.thermal || !cause.empty() || (may_deform && bare == model.domains.end());
  if (model.mechanical && bare != model.domains.end())
    throw InputError(bare->where,
                     bare->title() + " has no elastic constants" +
                         (cause.empty() ? "" : ", which " + cause + " calls for") +
                         ". Give Bulk modulus and Shear modulus, or Youngs modulus and Poisson "
                         "ratio.");
  for (Domain &domain : model.domains)
    if (!model.mechanical)
      domain.material.is_locking_free = domain.material.has_incompatible_modes = false;
  if (!model.mechanical && model.meshes_media())
    model.notices.emplace_back(
        "With no supports or no elastic constants, the parts stay as they are drawn. Separate "
        "parts that touch or overlap rest on each other, with no pressure.");
}

/// Whether anything but the given temperatures of whole regions or of nodes puts heat in.
bool has_heat_flow(const Model &model, bool stores_heat) {
  const unsigned int theta = model.dimension();
  return model.periodicity.is_thermal() ||
         any_item(model.extensions, [](const ExtensionEntry &entry) { return entry.is_thermal; }) ||
         any_item(model.domains,
                  [&](const Domain &domain) {
                    const HistoryLaw *law = domain.material.history_law;
                    const bool makes_heat = (law != nullptr && law->makes_heat()) ||
                                            (domain.friction.law && domain.friction.heat_share > 0);
                    return domain.heat_source ||
                           (stores_heat && (domain.initial_temperature || makes_heat));
                  }) ||
         any_item(model.boundaries, [&](const Boundary &b) {
           return (stores_heat && b.initial_temperature) ||
                  (b.prescribed[theta] && b.regions.empty() && !b.is_on_nodes()) || b.flux[theta] ||
                  b.force[theta] || (b.right_side && has_equation(b, true, theta)) ||
                  b.convection || b.emissivity > 0;
         });
}

/// For each domain, whether a Boundary gives the temperature of all its cells. For a medium, of all
/// solids' cells will do.
std::vector<bool> have_given_temperatures(const Model &model) {
  std::vector<bool> is_given(model.outline.pieces.size());
  for (const Boundary &boundary : model.boundaries)
    if (boundary.prescribed[model.dimension()] && !boundary.filter)
      for (const unsigned int region : boundary.regions)
        for (const unsigned int piece : model.outline.regions[region].pieces)
          is_given[piece] = true;
  std::vector<bool> whole(model.domains.size(), true);
  for (std::size_t piece = 0; piece < is_given.size(); ++piece)
    if (!is_given[piece])
      whole[model.piece_domains[piece]] = false;
  bool all_solids = true;
  for (std::size_t index = 0; index < whole.size(); ++index)
    if (model.domains[index].is_medium())
      whole[index] = all_solids;
    else
      all_solids = all_solids && whole[index];
  return whole;
}

/// A solid's conductivity at θ₀ or, if its formula does not hold there, at the first temperature of
/// the case where it does.
double typical_conductivity(const Section &section, const Model &model, unsigned int solid) {
  const Domain &domain = model.domains[solid];
  const Material &material = domain.material;
  if (!material.conductivity_formula)
    return material.constant_conductivity;
  const auto piece = std::find(model.piece_domains.begin(), model.piece_domains.end(), solid);
  const auto &[x, y, z] = model.outline.pieces[piece - model.piece_domains.begin()].origin;
  std::vector<double> temperatures{material.reference_temperature};
  if (domain.initial_temperature)
    temperatures.push_back(domain.initial_temperature.expression({x, y, z, 0}));
  for (const Boundary &boundary : model.boundaries)
    for (const Load *load :
         {&boundary.prescribed[model.dimension()], &boundary.ambient_temperature})
      if (*load)
        temperatures.push_back(load->expression({x, y, z, model.end_time}));
  for (const double temperature : temperatures)
    if (const double k = material.conductivity_formula({temperature}); std::isfinite(k) && k > 0)
      return k;
  throw InputError(section.where("Conductivity"),
                   "'Conductivity' must be a finite number above 0 where " + domain.title() +
                       " starts. Give it an 'Initial temperature' at which the formula holds.");
}

/// Each solid that conducts needs a Conductivity, and in time a capacity.
void complete_conduction(const Section &root, bool is_heated, bool stores_heat, Model &model) {
  std::vector<Section> sections = root.named_subsections("Solid");
  for (const Section &section : root.named_subsections("Third medium"))
    sections.push_back(section);
  const std::vector<bool> is_given = have_given_temperatures(model);
  const bool any_conducts =
      any_item(sections, [](const Section &section) { return section.has("Conductivity"); });
  model.transient = stores_heat && any_conducts;

  double lowest = std::numeric_limits<double>::infinity();
  for (unsigned int index = 0; index < sections.size(); ++index) {
    const Section &section = sections[index];
    Domain &domain = model.domains[index];
    Material &material = domain.material;
    material.conducts = section.has("Conductivity");
    if (!material.conducts && !is_given[index] && (any_conducts || is_heated))
      throw InputError(section.where(), domain.title() + " needs a 'Conductivity', since the case "
                                                         "has thermal conditions.");
    if (domain.is_medium() || !material.conducts)
      continue;
    if (model.transient && !is_given[index] && !material.stores_heat())
      throw InputError(section.where(), domain.title() + " needs a 'Density' and a 'Heat "
                                                         "capacity' for transient conduction.");
    if (model.transient && material.is_integrated_less)
      throw InputError(section.where("Formulation"),
                       "Reduced integration does not go with transient "
                       "conduction. Leave out the 'Formulation'.");
    material.makes_heat =
        model.transient && material.history_law != nullptr && material.history_law->makes_heat();
    lowest = std::min(lowest, typical_conductivity(section, model, index));
  }

  // Where all temperatures are given, a vacuum still needs a trace of some conductivity.
  for (Domain &domain : model.domains)
    domain.material.solid_conductivity =
        std::isinf(lowest) && domain.is_medium() && domain.material.conductivity_law->needs_gap()
            ? 1
            : lowest;
}

} // namespace

void EquationKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Heat conduction", conduction,
                    "With automatic, it is transient if a Density and Heat capacity are given.",
                    dealii::Patterns::Selection("automatic|steady|transient"));
  prm.add_parameter("Small strain", is_small_strain,
                    "Whether strains and rotations count as small, and pressures act on the "
                    "undeformed faces. Every solid needs a Model that has such a form.");
}

void EquationKeys::apply_to(const Section &root, Model &model) const {
  const bool stores_heat =
      conduction == "transient" ||
      (conduction == "automatic" &&
       any_item(model.domains, [](const Domain &domain) { return domain.material.stores_heat(); }));
  const bool is_heated = has_heat_flow(model, stores_heat);
  model.thermal = is_heated || any_item(model.boundaries, [&](const Boundary &boundary) {
                    return bool(boundary.prescribed[model.dimension()]);
                  });
  decide_mechanics(model);
  if (model.thermal)
    complete_conduction(root, is_heated, stores_heat, model);
}

} // namespace tertium
