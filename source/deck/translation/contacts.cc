#include "deck/translation/master_side.h"
#include "deck/translation/translation.h"

namespace tertium {
namespace {

double extent_of(const DeckMesh &mesh) {
  Extent box{mesh.nodes.at(mesh.meshed_nodes[0]), mesh.nodes.at(mesh.meshed_nodes[0])};
  for (const unsigned int node : mesh.meshed_nodes)
    box.add(mesh.nodes.at(node));
  return (vector_of(box.high) - vector_of(box.low)).norm();
}

std::string groups_of(Translation &translation, const DeckSurface &slave, const DeckSurface &master,
                      const std::string &separator) {
  const std::string first = translation.text.faces(slave.faces, slave.name);
  return first + separator + translation.text.faces(master.faces, master.name);
}

std::string conductance_table(TableRows rows) {
  const auto is_like_first = [&](const auto &row) { return row[1] == rows[0][1]; };
  if (std::all_of(rows.begin(), rows.end(), is_like_first))
    for (std::vector<double> &row : rows)
      row.erase(row.begin() + 1);
  return rows.empty() ? "0: 0" : rows_text(rows);
}

Settings medium_of(Translation &translation, const ContactPair &pair, const Interaction &law) {
  Settings settings{
      pair.slave.faces.empty()
          ? Setting{"Between", "all", {}}
          : Setting{"Faces", groups_of(translation, pair.slave, pair.master, ": "), {}}};
  if (pair.adjust) {
    const double reach = std::isinf(*pair.adjust) ? extent_of(translation.mesh) : *pair.adjust;
    append(settings, {{"Adjust", exact_text(reach), {}}, {"Adjust overlaps", "true", {}}});
  }
  if (pair.clearance)
    settings.push_back({"Clearance", exact_text(*pair.clearance), {}});
  if (translation.is_mechanical && law.friction != 0) {
    settings.push_back({"Friction coefficient", exact_text(law.friction), law.friction_where});
    if (translation.is_thermal)
      settings.push_back({"Frictional heat",
                          exact_text(translation.conducts ? law.frictional_heat : 0), law.where});
  }
  if (translation.conducts)
    append(settings, {{"Conductivity", "0", {}},
                      {"Conductivity model", "contact conductance", {}},
                      {"Conductance table", conductance_table(law.conductance), law.where}});
  return settings;
}

/// CalculiX would pull any gap shut, so all of one side must touch.
Settings bond_of(Translation &translation, const ContactPair &pair, const Interaction &law) {
  if (pair.slave.faces.empty() || pair.clearance.value_or(0) != 0)
    translation.deck.refusals.add(
        law.behavior_where, "PRESSURE-OVERCLOSURE=TIED in general contact or with a *CLEARANCE");
  const double size = mean_size(translation.mesh, pair.slave.faces);
  const double reach = std::clamp(pair.adjust.value_or(0), usual_position_tolerance * size, size);
  Settings settings{{"Faces", groups_of(translation, pair.slave, pair.master, ", "), {}},
                    {"Distance", exact_text(reach), {}}};
  if (!translation.conducts)
    return settings;
  if (const std::string conductance = table_formula("p, theta", law.conductance);
      conductance[0] == 't' || conductance == "0")
    translation.deck.refusals.add(law.behavior_where, "PRESSURE-OVERCLOSURE=TIED with conduction, "
                                                      "but without a constant *GAP CONDUCTANCE");
  else
    settings.push_back({"Conductance", conductance, law.where});
  return settings;
}

void translate_pair(Translation &translation, const ContactPair &pair) {
  const Deck &deck = translation.deck;
  std::vector<std::string> &names = translation.media.emplace_back(deck.steps.size());
  for (const bool ties : {false, true})
    translation.for_each_run(
        [&](unsigned int step) {
          const Interaction &law = deck.interaction(pair.interaction, step);
          if (!std::prev(pair.is_on_from.upper_bound(step))->second ||
              ties != (law.behavior == Interaction::tied))
            return Settings();
          return ties ? bond_of(translation, pair, law) : medium_of(translation, pair, law);
        },
        [&](Settings settings, const Numbers &steps) {
          const std::string name = translation.text.add(
              ties ? "Bond" : "Third medium", pair.slave.name + '_' + pair.master.name,
              pair.interaction.where, std::move(settings));
          for (const unsigned int step : steps)
            names[step] = ties ? "" : name;
        });
}

bool overlaps(const DeckMesh &mesh, const ContactPair &pair) {
  constexpr double roundoff = 1e-5;
  if (pair.adjust || pair.slave.faces.empty())
    return pair.clearance.value_or(0) < 0;
  const MasterSide master(mesh, pair.master.faces);
  const double size = mean_size(mesh, pair.slave.faces);
  for (const ElementFace &face : pair.slave.faces)
    for (const unsigned int node : mesh.nodes_of(ElementFaces{face})) {
      Vector3 offset = vector_of(mesh.nodes.at(node));
      const auto foot = master.foot_of(offset, size);
      if (!foot)
        continue;
      for (const auto &[other, weight] : foot->weights)
        offset -= weight * vector_of(mesh.nodes.at(other));
      const Vector3 area = vector_of(mesh.area_of(foot->face));
      if (offset * area < -roundoff * size * area.norm() &&
          vector_of(mesh.area_of(face)) * area < 0)
        return true;
    }
  return false;
}

} // namespace

bool starts_with_interference(const Deck &deck) {
  return std::any_of(deck.pairs.begin(), deck.pairs.end(), [&](const ContactPair &pair) {
    return std::prev(pair.is_on_from.upper_bound(0))->second &&
           deck.interaction(pair.interaction, 0).behavior != Interaction::tied &&
           overlaps(deck.mesh, pair);
  });
}

void translate_contacts(Translation &translation) {
  for (const ContactPair &pair : translation.deck.pairs)
    translate_pair(translation, pair);

  // Only the listed surfaces touch.
  if (translation.is_mechanical &&
      (!translation.deck.pairs.empty() || !translation.deck.ties.empty()))
    translation.text.add("Solver", "", translation.deck.steps[0].where,
                         {{"Allow overlap", "true", {}}});
}

} // namespace tertium
