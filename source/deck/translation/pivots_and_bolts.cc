#include "base/sort_uniquely.h"
#include "deck/translation/translation.h"

namespace tertium {
namespace {

/// A course, and its value at one degree of freedom.
using Drive = std::pair<const LoadCourse *, double>;

std::vector<Drive> drives_of(Translation &translation, DeckLoad::Family family,
                             const std::vector<NodeDof> &dofs) {
  std::vector<Drive> drives;
  for (const LoadCourse &course : translation.courses[family])
    for (const NodeDof &dof : dofs)
      if (const auto found = course.values.find(dof); found != course.values.end())
        drives.emplace_back(&course, found->second);
  return drives;
}

std::vector<Drive> acting_in(std::vector<Drive> drives, unsigned int step) {
  const auto is_idle = [&](const Drive &drive) { return !drive.first->acts_in(step); };
  drives.erase(std::remove_if(drives.begin(), drives.end(), is_idle), drives.end());
  return drives;
}

void refuse_other_uses(const Deck &deck, unsigned int node, const SourceLocation &where) {
  if (deck.transforms.count(node) > 0 && deck.transforms.at(node) != identity_matrix())
    deck.refusals.add(where, "a reference node with a *TRANSFORM");
  for (const DeckEquation &equation : deck.equations)
    for (const auto &term : equation.terms)
      if (term.first.first == node)
        deck.refusals.add(equation.where, "*EQUATION with a reference node");
}

Settings place_of(Translation &translation, const DeckPivot &pivot) {
  const DeckMesh &mesh = translation.mesh;
  Numbers nodes = pivot.nodes;
  if (!pivot.faces.empty())
    return {{"Faces", translation.text.faces(pivot.faces, pivot.name), {}}};
  if (nodes.empty())
    return {{"Regions", translation.text.regions(pivot.elements, pivot.name), {}}};
  for (const unsigned int element : pivot.elements)
    nodes.insert(nodes.end(), mesh.elements.at(element).nodes.begin(),
                 mesh.elements.at(element).nodes.end());
  if (pivot.reference)
    nodes.push_back(*pivot.reference);
  const auto is_outside = [&](unsigned int node) { return !mesh.is_meshed(node); };
  nodes.erase(std::remove_if(nodes.begin(), nodes.end(), is_outside), nodes.end());
  sort_uniquely(nodes);
  return {{"Nodes", translation.text.nodes(nodes, pivot.name), {}}};
}

/// The supports and loads of a pivot's six components.
class PivotDrives {
public:
  PivotDrives(Translation &translation, const DeckPivot &pivot) : translation(translation) {
    for (unsigned int c = 0; c < 6; ++c) {
      std::vector<NodeDof> dofs;
      if (pivot.reference)
        dofs.emplace_back(*pivot.reference, c + 1);
      if (pivot.rotation && c >= 3)
        dofs.emplace_back(*pivot.rotation, c - 2);
      supports[c] = drives_of(translation, DeckLoad::support, dofs);
      loads[c] = drives_of(translation, DeckLoad::nodal_force, dofs);
    }
  }

  Settings settings_in(unsigned int step) {
    // A section begins wherever any of them changes.
    for (unsigned int c = 0; c < 6 && step > 0; ++c)
      if (acting_in(supports[c], step) != acting_in(supports[c], step - 1) ||
          acting_in(loads[c], step) != acting_in(loads[c], step - 1))
        first_step = step;
    Settings settings;
    for (unsigned int c = 0; c < 6; ++c)
      if (translation.mesh.dimension == 3 || c < 2 || c == 5)
        add_component(c, step, settings);
      else
        refuse_out_of_plane(c);
    return settings;
  }

private:
  void add_component(unsigned int c, unsigned int step, Settings &settings) const {
    if (const std::vector<Drive> held = acting_in(supports[c], step); !held.empty()) {
      const auto &[course, value] = held.back();
      settings.push_back({axis_key(c < 3 ? "Displacement" : "Rotation", c % 3),
                          translation.formula(*course, value), course->line->where});
      return;
    }
    std::vector<std::string> terms;
    for (const auto &[course, value] : acting_in(loads[c], step))
      terms.push_back(translation.formula_from(first_step, *course, value));
    if (!terms.empty())
      settings.push_back({axis_key(c < 3 ? "Force" : "Moment", c % 3), sum_text(terms),
                          loads[c][0].first->line->where});
  }

  void refuse_out_of_plane(unsigned int c) const {
    for (const std::vector<Drive> *drives : {&supports[c], &loads[c]})
      for (const auto &[course, value] : *drives)
        if (value != 0)
          translation.deck.refusals.add(course->line->where, "a load or motion out of the plane");
  }

  Translation &translation;
  std::array<std::vector<Drive>, 6> supports, loads;
  unsigned int first_step = 0;
};

void translate_pivot(Translation &translation, const DeckPivot &pivot) {
  const Deck &deck = translation.deck;
  if (!pivot.is_rigid)
    throw InputError(pivot.where, "*COUPLING needs a *KINEMATIC or a *DISTRIBUTING after it.");
  for (const std::optional<unsigned int> &node : {pivot.reference, pivot.rotation})
    if (node)
      refuse_other_uses(deck, *node, pivot.where);
  Settings common = place_of(translation, pivot);
  common.push_back({"Attachment", *pivot.is_rigid ? "rigid" : "distributed", {}});
  if (pivot.reference) {
    const Coordinates &point = deck.mesh.nodes.at(*pivot.reference);
    common.push_back(
        {"Pivot", exact_text({point.begin(), point.begin() + deck.mesh.dimension}), {}});
  }
  PivotDrives drives(translation, pivot);
  std::vector<std::string> &names = translation.pivots.emplace_back(deck.steps.size());
  translation.for_each_run(
      [&](unsigned int step) {
        Settings settings = common;
        append(settings, drives.settings_in(step));
        return deck.steps[step].is_mechanical() ? settings : Settings();
      },
      [&](Settings settings, const Numbers &steps) {
        const std::string name =
            translation.text.add("Boundary", pivot.name, pivot.where, std::move(settings));
        for (const unsigned int step : steps)
          names[step] = name;
      });
}

void translate_bolt(Translation &translation, const PreTension &bolt) {
  const Deck &deck = translation.deck;
  refuse_other_uses(deck, bolt.node, bolt.where);
  const std::vector<Drive> held = drives_of(translation, DeckLoad::support, {{bolt.node, 1}});
  Numbers tightened, shortened;
  for (unsigned int step = 0; step < deck.steps.size(); ++step)
    if (const std::vector<Drive> own = acting_in(held, step); deck.steps[step].is_mechanical())
      if (own.empty() || !own[0].first->line->holds)
        (own.empty() ? tightened : shortened).push_back(step);

  std::vector<std::string> lengths;
  for (const auto &[course, value] : held)
    if (!course->line->holds) {
      // The formula serves all steps, so it ramps up while what the bolt had is blended out.
      LoadCourse own = *course;
      if (own.line->amplitude == nullptr && translation.blends[own.first])
        own.curve = {{deck.steps[own.first].start, 0}, {deck.steps[own.first].end(), 1}};
      lengths.push_back(translation.formula_throughout(own, bolt.sign * value));
    }
  std::vector<std::string> forces;
  for (const auto &[course, value] :
       drives_of(translation, DeckLoad::nodal_force, {{bolt.node, 1}}))
    forces.push_back(translation.formula_throughout(*course, bolt.sign * value));

  Settings settings{
      {"Faces", translation.text.faces(bolt.faces, bolt.name), {}},
      {"Axis", exact_text({bolt.axis.begin(), bolt.axis.begin() + deck.mesh.dimension}), {}}};
  if (!tightened.empty()) {
    settings.push_back({"Preload", sum_text(forces), {}});
    append(settings, translation.during(tightened, "Tightened in"));
  }
  if (!shortened.empty() || tightened.empty()) {
    settings.push_back({"Shortening", sum_text(lengths), {}});
    append(settings, translation.during(shortened, "Shortened in"));
  }
  translation.bolts.push_back(translation.text.add("Bolt", bolt.name, bolt.where, settings));
}

} // namespace

void translate_pivots_and_bolts(Translation &translation) {
  if (!translation.is_mechanical)
    return;
  for (const DeckPivot &pivot : translation.deck.pivots)
    translate_pivot(translation, pivot);
  for (const PreTension &bolt : translation.deck.bolts)
    translate_bolt(translation, bolt);
}

} // namespace tertium
