#include "mesh/between/guard_choice.h"

#include <set>

namespace tertium {
namespace {

/// A guard is needed where its point stands out from the cells around it by this share of a face.
constexpr double clear_lead = 0.02;

/// At the edge of a contact with the pressure p, a guard's point may sink in by this times p / E,
/// in faces, and at most by the second value. The faces cannot bend more sharply, so it would lift
/// them off each other.
constexpr double slack_per_strain = 3;
constexpr double most_slack = 0.15;

} // namespace

GuardChoice::GuardChoice(const Skin &skin, const SolvedGaps &before,
                         const std::vector<GapCell> &cells)
    : skin(skin), before(before), cells(cells), cells_at(skin.nodes.size()),
      solved_cells_at(skin.nodes.size()), is_inner(before.states.size(), true) {
  for (unsigned int index = 0; index < cells.size(); ++index)
    for (const GapCell::Link &link : cells[index].links)
      cells_at[link.node].push_back(index);
  for (unsigned int index = 0; index < before.states.size(); ++index)
    if (const GapCell &cell = before.mesh->cells[index]; !cell.key.is_guard())
      for (const GapCell::Link &link : cell.links)
        solved_cells_at[link.node].push_back(index);

  std::vector<unsigned int> sharp = skin.tips;
  for (const SharpEdge &edge : skin.sharp_edges)
    sharp.insert(sharp.end(), edge.ends.begin(), edge.ends.end());
  for (const unsigned int node : sharp)
    for (const unsigned int index : solved_cells_at[node])
      is_inner[index] = false;
}

double GuardChoice::inner_pressure(unsigned int node) const {
  std::set<unsigned int> reached;
  for (const unsigned int index : solved_cells_at[node])
    for (const GapCell::Link &link : before.mesh->cells[index].links)
      reached.insert(link.node);
  std::set<unsigned int> near;
  for (const unsigned int other : reached)
    near.insert(solved_cells_at[other].begin(), solved_cells_at[other].end());
  double force = 0;
  double area = 0;
  for (const unsigned int index : near)
    if (is_inner[index]) {
      force += std::max(0.0, before.states[index].force);
      area += before.mesh->cells[index].area * before.mesh->cells[index].depth;
    }
  return area > 0 ? force / area : 0;
}

bool GuardChoice::is_needed(GapCell &guard, const GapSums &sums) const {
  constexpr double roundoff = 1e-6;
  const unsigned int sheet = guard.key.opposite_sheet;
  double around = std::numeric_limits<double>::infinity();
  for (const unsigned int index : cells_at[guard.key.node])
    if (cells[index].key.own_sheet == sheet || cells[index].key.opposite_sheet == sheet)
      around = std::min(around, cells[index].meshed.gap);
  const double compliance =
      1 / skin.faces[sums.faces[0]].modulus + 1 / skin.faces[sums.faces[1]].modulus;
  const double sinking =
      guard.size *
      std::min(most_slack, slack_per_strain * inner_pressure(guard.key.node) * compliance);
  guard.slack += sinking;
  guard.meshed.gap += sinking;

  const unsigned int same = before.mesh->find(guard.key);
  if (same < before.states.size() && bears_load(before.mesh->cells[same], before.states[same]))
    return true;
  const bool is_urgent = guard.meshed.gap < 0 || same != no_index;
  return around - guard.meshed.gap > (is_urgent ? roundoff : clear_lead) * guard.size;
}

} // namespace tertium
