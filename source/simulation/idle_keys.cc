#include "simulation/idle_keys.h"

#include "base/text.h"
#include "mesh/cell_shape.h"

#include <set>

namespace tertium {
namespace {

class IdleKeys {
public:
  explicit IdleKeys(Model &model) : model(model) {}

  /// Notes those of @p keys that the user has set to other than their default.
  void note(bool is_idle, const Section &section, const std::vector<std::string> &keys,
            const std::string &reason) {
    std::vector<std::string> set;
    for (const std::string &key : keys)
      if (is_idle && section.has_changed(key) &&
          noted.insert(section.where(key).text() + key).second)
        set.push_back(key);
    if (set.empty())
      return;
    std::string list;
    for (const std::string &key : set)
      list += (list.empty() ? "" : &key == &set.back() ? " and " : ", ") + in_quotes(key);
    model.notices.push_back(list + " at " + section.where(set[0]).text() +
                            (set.size() > 1 ? " have" : " has") + " no effect, since " + reason +
                            '.');
  }

  void note_in_domain(const Section &section, const Domain &domain) {
    const char *density = model.is_dynamic && !domain.is_medium() ? "" : "Density";
    note(!model.thermal, section,
         {"Initial temperature", "Thermal expansion", "Stress-free temperature", "Conductivity",
          "Conductivity model", density, "Heat capacity", "Plastic heat", "Frictional heat",
          "Frictional heat weight"},
         "the case has no thermal condition. To warm a part, give its 'Regions' a 'Temperature' in "
         "a Boundary");
    const Material &material = domain.material;
    note(!model.transient && !domain.is_meshed, section, {density, "Heat capacity", "Plastic heat"},
         steady);
    note(!model.transient && !domain.is_meshed && !material.conductivity_formula &&
             !has_radiation() && !model.has_history() && material.conducts,
         section, {"Initial temperature"}, steady + ", where it is only the first guess");
    note(!model.is_dynamic, section, {"Initial velocity", "Mass damping", "Stiffness damping"},
         no_inertia);
    note(!model.has_friction(), section, {"Frictional heat", "Frictional heat weight"},
         "there is no friction");
    note(!domain.friction.law, section, {"Frictional heat"}, "this medium has no friction");
    note(!model.mechanical, section,
         {"Formulation", "Yield stress", "Stiffness", "Coupling modulus", "Gradient modulus"},
         "nothing deforms");
  }

  bool has_radiation() const {
    return model.radiates ||
           std::any_of(model.boundaries.begin(), model.boundaries.end(),
                       [](const Boundary &boundary) { return boundary.emissivity > 0; });
  }

  const std::string steady = "there is no transient conduction";
  const std::string no_inertia = "no load step has 'Inertia'";

private:
  Model &model;
  std::set<std::string> noted;
};

void note_reference_temperatures(const std::vector<Section> &solids, Model &model) {
  const auto other = std::find_if(solids.begin(), solids.end(), [&](const Section &section) {
    return model.domains[&section - solids.data()].material.reference_temperature != 0;
  });
  for (std::size_t index = 0; index < solids.size() && other != solids.end() && model.thermal;
       ++index)
    if (const Domain &solid = model.domains[index]; !solid.material.thermal_expansion.is_zero() &&
                                                    !solids[index].has("Reference temperature") &&
                                                    !solids[index].has("Stress-free temperature"))
      model.notices.push_back(
          formatted("%s expands, but has no 'Reference temperature', so that is 0. %s has %g.",
                    solid.title(), model.domains[other - solids.begin()].title(),
                    model.domains[other - solids.begin()].material.reference_temperature));
}

} // namespace

void note_idle_keys(const Section &root, Case &input) {
  Model &model = input.model;
  IdleKeys idle(model);
  std::vector<Section> sections = root.named_subsections("Solid");
  note_reference_temperatures(sections, model);
  for (const Section &section : root.named_subsections("Third medium"))
    sections.push_back(section);
  for (std::size_t index = 0; index < sections.size(); ++index)
    idle.note_in_domain(sections[index], model.domains[index]);
  sections = root.named_subsections("Boundary");
  for (std::size_t index = 0; index < sections.size(); ++index)
    idle.note(!model.boundaries[index].convection && model.boundaries[index].emissivity == 0,
              sections[index], {"Ambient temperature"},
              "that boundary has no 'Convection coefficient' and no 'Emissivity'");

  const Section loading = root.subsection("Loading");
  idle.note(!model.transient, loading, {"Time tolerance"},
            idle.steady + (model.is_dynamic ? ". Inertia has 'Motion tolerance'" : ""));
  idle.note(!model.is_dynamic, loading, {"Motion tolerance"}, idle.no_inertia);
  idle.note(!model.thermal, loading, {"Heat conduction"}, "the case has no thermal condition");
  idle.note(!(model.mechanical && model.has_history()), loading, {"History tolerance"},
            "there is no plasticity or friction");
  idle.note(!model.domains.back().is_medium(), root.subsection("Solver"), {"Contact tolerance"},
            "there is no Third medium");
  idle.note(!idle.has_radiation() && model.extensions.empty(), root,
            {"Absolute zero", "Stefan-Boltzmann constant"}, "nothing radiates");
  idle.note(std::all_of(model.outline.pieces.begin(), model.outline.pieces.end(),
                        [](const MeshPiece &piece) { return shape_table(piece.shape).is_simplex; }),
            root.subsection("Mesh"), {"Serendipity"}, "there are only triangles or tetrahedra");
}

} // namespace tertium
