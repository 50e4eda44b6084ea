#include "deck/translation/translation.h"

#include "deck/local_axes.h"

namespace tertium {
namespace {

/// What the elements of one Solid have in common.
struct SolidTraits {
  auto tie() const { return std::tie(section, formulation, temperature, velocity, body_loads); }
  bool operator<(const SolidTraits &other) const { return tie() < other.tie(); }

  unsigned int section = no_index;
  std::string formulation;
  double temperature = 0;
  Coordinates velocity{};
  Numbers body_loads;
};

/// The one that comes closest to an element type. Abaqus's linear cells do not lock, while
/// CalculiX's do.
std::string formulation_of(const DeckMesh::Element &element, const DeckMaterial &material,
                           const Deck &deck) {
  const bool is_from_abaqus = deck.mesh.model.scopes.size() > 1;
  const std::string letters = element.type.substr(element.type.find_last_of("0123456789") + 1);
  const bool is_linear_box =
      (element.shape == ElementShape::hexahedron || element.shape == ElementShape::quadrilateral) &&
      element.nodes.size() == vertex_count(element.shape);
  if (is_linear_box && letters.find_first_of("ir") != std::string::npos)
    return "incompatible modes";

  // At a rubber's strains, the stress makes hourglass modes buckle.
  if (letters.rfind('r', 0) == 0 && material.rubber_model.empty() &&
      !deck.has_step(&DeckStep::is_transient))
    return "reduced integration";
  return is_from_abaqus || letters.find_first_of("rhm") != std::string::npos ? "" : "displacement";
}

class SolidTranslator {
public:
  explicit SolidTranslator(Translation &translation)
      : translation(translation), deck(translation.deck), mesh(translation.mesh) {}

  void run() {
    std::map<unsigned int, SolidTraits> traits;
    for (unsigned int index = 0; index < deck.sections.size(); ++index)
      for (const unsigned int element : deck.sections[index].elements)
        traits[element].section = index;
    for (unsigned int index = 0; index < deck.body_loads.size(); ++index)
      for (const unsigned int element : deck.body_loads[index].elements)
        traits[element].body_loads.push_back(index);
    std::map<SolidTraits, Numbers> solids;
    for (const auto &[number, element] : mesh.elements) {
      SolidTraits &own = traits[number];
      if (own.section == no_index)
        throw InputError(element.where,
                         formatted("The element %u is in no *SOLID SECTION.", number));
      complete(element, own);
      solids[own].push_back(number);
    }
    for (const auto &[own, elements] : solids)
      add_solid(own, elements);
  }

private:
  const DeckMaterial &material_of(const SolidTraits &traits) const {
    return named(deck.materials, deck.sections[traits.section].material, "*MATERIAL");
  }

  bool expands(const DeckMaterial &material) const {
    return translation.is_mechanical && translation.is_thermal && !material.expansion.empty();
  }

  Coordinates velocity_at(unsigned int node) const {
    const auto found = deck.initial_velocities.find(node);
    return found == deck.initial_velocities.end() ? Coordinates() : found->second;
  }

  void complete(const DeckMesh::Element &element, SolidTraits &traits) const {
    const bool has_inertia = deck.has_step(&DeckStep::has_inertia);
    const bool is_stressed_by_heat = expands(material_of(traits));
    if (translation.is_mechanical)
      traits.formulation = formulation_of(element, material_of(traits), deck);
    traits.temperature =
        deck.initial_temperature(is_stressed_by_heat ? element.nodes[0] : mesh.meshed_nodes[0]);
    traits.velocity = has_inertia ? velocity_at(element.nodes[0]) : Coordinates();
    for (const unsigned int node : element.nodes) {
      if (is_stressed_by_heat && deck.initial_temperature(node) != traits.temperature)
        deck.refusals.add(deck.temperatures_where,
                          "*INITIAL CONDITIONS, TYPE=TEMPERATURE that vary "
                          "within an element with *EXPANSION");
      if (has_inertia && velocity_at(node) != traits.velocity)
        deck.refusals.add(deck.velocities_where,
                          "*INITIAL CONDITIONS, TYPE=VELOCITY that vary within an element");
    }
  }

  /// CalculiX's kinematic curve starts at the yield stress, which *CYCLIC HARDENING replaces.
  Settings hardening_of(const DeckMaterial &material) const {
    TableRows isotropic = material.hardening == "combined" ? material.cyclic : TableRows();
    for (const std::vector<double> &row : material.plastic)
      if (material.hardening == "isotropic" ||
          (material.hardening == "kinematic" &&
           (isotropic.empty() || isotropic.back()[1] != row[1])))
        isotropic.push_back(row);
    if (isotropic.empty())
      throw InputError(material.plastic_where, "HARDENING=COMBINED needs a *CYCLIC HARDENING.");
    const auto formula = [](TableRows rows) {
      if (rows.front()[1] != rows.back()[1])
        return table_formula("ep, theta", rows);
      for (std::vector<double> &row : rows)
        row.erase(row.begin() + 1);
      return table_formula("ep", rows);
    };
    Settings settings{{"Yield stress", formula(isotropic), material.plastic_where}};
    if (material.hardening != "isotropic")
      settings.push_back({"Back stress", formula(material.plastic), material.plastic_where});
    if (deck.has_step(&DeckStep::is_transient))
      settings.push_back({"Plastic heat", "0", {}});
    return settings;
  }

  std::string model_of(const DeckMaterial &material) const {
    const std::vector<bool> &is_small = translation.is_small_strain;
    const std::size_t n_small = std::count(is_small.begin(), is_small.end(), true);
    if (!material.rubber_model.empty())
      return material.rubber_model;
    if (material.hardening.empty())
      return n_small == is_small.size() ? "linear elastic" : "Saint Venant-Kirchhoff";
    return n_small == 0 && material.hardening == "isotropic" ? "J2 plasticity"
                                                             : "additive plasticity";
  }

  Settings mechanics_of(const DeckMaterial &material, const DeckSection &section) const {
    if (material.elastic.empty())
      throw InputError(material.where, "The material " + in_quotes(material.name) +
                                           " needs an *ELASTIC or a *HYPERELASTIC.");
    Settings settings{{"Model", model_of(material), {}}};
    append(settings, material.elastic);
    if (!material.hardening.empty()) {
      append(settings, hardening_of(material));
      if (material.is_anisotropic || !material.rubber_model.empty())
        deck.refusals.add(material.plastic_where, "*PLASTIC without isotropic *ELASTIC");
      const auto only_conducts = [](const DeckStep &step) { return !step.is_mechanical(); };
      if (expands(material) && std::any_of(deck.steps.begin(), deck.steps.end(), only_conducts))
        deck.refusals.add(material.plastic_where,
                          "*PLASTIC with *EXPANSION in a deck with a *HEAT TRANSFER step");
    }
    if (material.is_anisotropic && !section.orientation.text.empty()) {
      const LocalAxes &axes = named(deck.orientations, section.orientation, "*ORIENTATION");
      if (axes.is_cylindrical)
        deck.refusals.add(section.orientation.where,
                          "a cylindrical *ORIENTATION for a material that is not isotropic");
      const Matrix3 rows = axes.at({});
      settings.push_back(
          {"Material axes",
           exact_text({rows[0][0], rows[0][1], rows[0][2], rows[1][0], rows[1][1], rows[1][2]}),
           section.orientation.where});
    }
    return settings;
  }

  double density_of(const DeckMaterial &material) const {
    if (!material.density)
      throw InputError(material.where,
                       "The material " + in_quotes(material.name) + " needs a *DENSITY.");
    return *material.density;
  }

  /// One component of a load per unit of its value and of density.
  std::string pull_of(const BodyLoad &load, unsigned int i) const {
    if (load.kind == BodyLoad::gravity)
      return load.direction[i] == 0 ? "" : '(' + exact_text(load.direction[i]) + ')';
    std::vector<std::string> terms;
    double offset = 0;
    for (unsigned int j = 0; j < 3; ++j) {
      const double share = (i == j ? 1 : 0) - load.direction[i] * load.direction[j];
      offset -= share * load.point[j];
      if (share != 0 && j < mesh.dimension)
        terms.push_back(exact_text(share) + " * " + "xyz"[j]);
    }
    if (offset != 0)
      terms.push_back(exact_text(offset));
    return terms.empty() ? "" : '(' + sum_text(terms) + ')';
  }

  Settings body_loads_of(const SolidTraits &traits, const DeckMaterial &material) const {
    Settings settings;
    const auto for_each_load = [&](DeckLoad::Family family, const auto &visit) {
      for (const LoadCourse &course : translation.courses[family])
        for (const unsigned int index : traits.body_loads)
          if (const auto found = course.values.find({index, 0}); found != course.values.end())
            visit(deck.body_loads[index], course, found->second);
    };
    std::array<std::vector<std::string>, 3> forces;
    std::vector<std::string> heat;
    SourceLocation where;
    if (translation.is_mechanical)
      for_each_load(DeckLoad::distributed_force,
                    [&](const BodyLoad &load, const LoadCourse &course, double value) {
                      where = course.line->where;
                      for (unsigned int i = 0; i < mesh.dimension; ++i)
                        if (const std::string pull = pull_of(load, i); !pull.empty())
                          forces[i].push_back(
                              translation.formula_throughout(course, density_of(material) * value) +
                              " * " + pull);
                    });
    if (where.line > 0)
      settings.push_back({"Body force",
                          sum_text(forces[0]) + "; " + sum_text(forces[1]) +
                              (mesh.dimension == 3 ? "; " + sum_text(forces[2]) : ""),
                          where});
    for_each_load(DeckLoad::distributed_heat,
                  [&](const BodyLoad &, const LoadCourse &course, double value) {
                    where = course.line->where;
                    heat.push_back(translation.formula_throughout(course, value));
                  });
    if (translation.conducts && !heat.empty())
      settings.push_back({"Heat source", sum_text(heat), where});
    return settings;
  }

  Settings heat_of(const SolidTraits &traits, const DeckMaterial &material) const {
    Settings settings;
    const bool has_own_zero = expands(material) && material.expansion_zero != traits.temperature;
    if (const double zero = has_own_zero ? material.expansion_zero : traits.temperature;
        zero != 0 || expands(material))
      settings.push_back({"Reference temperature", exact_text(zero), {}});
    if (has_own_zero)
      settings.push_back({"Stress-free temperature", exact_text(traits.temperature), {}});
    if (expands(material))
      append(settings, material.expansion);
    if (!translation.conducts)
      return settings;
    const bool is_transient = deck.has_step(&DeckStep::is_transient);
    if (material.conductivity.empty() || (is_transient && material.capacity.empty()))
      throw InputError(material.where,
                       "The material " + in_quotes(material.name) + " needs a " +
                           (material.conductivity.empty() ? "*CONDUCTIVITY." : "*SPECIFIC HEAT."));
    append(settings, material.conductivity);
    if (translation.is_mechanical)
      settings.push_back({"Conduction", "undeformed", {}});
    if (is_transient)
      append(settings, material.capacity);
    return settings;
  }

  void add_solid(const SolidTraits &traits, const Numbers &elements) const {
    const DeckSection &section = deck.sections[traits.section];
    const DeckMaterial &material = material_of(traits);
    Settings settings{{"Regions", translation.text.regions(elements, section.name), {}}};
    if (mesh.dimension == 2 && !translation.is_axisymmetric && section.thickness != 1)
      settings.push_back({"Thickness", exact_text(section.thickness), {}});
    if (translation.is_mechanical)
      append(settings, mechanics_of(material, section));
    if (!traits.formulation.empty())
      settings.push_back({"Formulation", traits.formulation, {}});
    append(settings, heat_of(traits, material));
    const bool has_inertia = deck.has_step(&DeckStep::has_inertia);
    if (has_inertia || deck.has_step(&DeckStep::is_transient))
      settings.push_back({"Density", exact_text(density_of(material)), material.where});
    if (has_inertia)
      append(settings, material.damping.empty() ? deck.damping : material.damping);
    if (vector_of(traits.velocity).norm() > 0)
      settings.push_back(
          {"Initial velocity",
           exact_text({traits.velocity.begin(), traits.velocity.begin() + mesh.dimension}),
           deck.velocities_where});
    append(settings, body_loads_of(traits, material));
    translation.text.add("Solid", section.name, section.material.where, settings);
  }

  Translation &translation;
  Deck &deck;
  const DeckMesh &mesh;
};

} // namespace

void translate_solids(Translation &translation) {
  SolidTranslator(translation).run();
}

} // namespace tertium
