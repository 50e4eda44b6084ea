#include "contact/mortar/edge_cells.h"

#include <set>

namespace tertium {
namespace {

/// An edge cell is needed where its point stands out from the cells around it by this share of a
/// face.
constexpr double clear_lead = 0.02;

/// At the edge of a contact with the pressure p, an edge cell's point may sink in by this times p /
/// E, in faces, and at most by the second value. The faces cannot bend more sharply, so it would
/// lift them off each other.
constexpr double sinking_per_strain = 3;
constexpr double deepest_sinking = 0.15;

/// Linear faces would make the normal jump as the point slides, so theirs is taken from the means
/// at their vertices.
void add_base_slope(const SkinView &view, const SharpPoint &sharp, const FaceSample &there,
                    double weight, GapSums &sums) {
  const Skin &skin = view.skin;
  const SkinFace &face = skin.faces[sharp.sight.face];
  const auto add = [&](const SkinFace &around, const FaceSample &sample, double share) {
    sums.normal += share * sample.normal;
    for (unsigned int n = 0; n < around.nodes.size(); ++n)
      sums.nodes[around.nodes[n]].gradient += share * sample.gradient(n);
  };
  if (face.nodes.size() > face.n_vertices) {
    add(face, there, weight);
    return;
  }
  for (unsigned int v = 0; v < face.n_vertices; ++v) {
    std::vector<unsigned int> around;
    for (const unsigned int other : skin.faces_at[face.nodes[v]])
      if (skin.faces[other].surface == face.surface)
        around.push_back(other);
    for (const unsigned int other : around) {
      add(skin.faces[other],
          FaceSample(skin.faces[other], view.positions, skin.point_of(other, face.nodes[v])),
          weight * there.basis.values[v] / static_cast<double>(around.size()));
      sums.faces.push_back(other);
    }
  }
}

} // namespace

AllGapSums sum_sharp_points(const SkinView &view, const std::vector<SharpPoint> &points,
                            const GapRules &rules) {
  constexpr double off_the_edge = 1e-9;
  const Skin &skin = view.skin;
  AllGapSums all;
  for (const SharpPoint &sharp : points) {
    const unsigned int medium = rules.medium(sharp.face, sharp.sight.face);
    if (medium == no_index || !rules.reaches(sharp.face, sharp.sight.face, sharp.sight.distance))
      continue;
    const SkinFace &face = skin.faces[sharp.face];
    const SkinFace &opposite = skin.faces[sharp.sight.face];
    const FaceSample here(face, view.positions, sharp.point);
    const FaceSample there(opposite, view.positions, sharp.sight.point);
    for (unsigned int k = 0; k < face.nodes.size(); ++k) {
      if (here.basis.shares[k] < off_the_edge)
        continue;
      const double cover = sharp.weight * here.basis.shares[k];
      const double weight = cover * skin.depth_at(face, here.position);
      GapSums &sums =
          all[{medium, face.nodes[k], sharp.is_tip ? GapCell::Key::at_tip : GapCell::Key::on_edge,
               opposite.surface}];
      sums.weight += weight;
      sums.cover += cover;
      sums.bulge += weight * (there.bulge - here.bulge * here.normal * there.normal);
      sums.faces.insert(sums.faces.end(), {sharp.face, sharp.sight.face});
      for (unsigned int n = 0; n < face.nodes.size(); ++n)
        if (here.basis.shares[n] >= off_the_edge)
          sums.nodes[face.nodes[n]].apex += weight * here.basis.values[n];
      for (unsigned int n = 0; n < opposite.nodes.size(); ++n)
        sums.nodes[opposite.nodes[n]].base += weight * there.basis.values[n];
      add_base_slope(view, sharp, there, weight, sums);
    }
  }
  return all;
}

EdgeCellChoice::EdgeCellChoice(const Skin &skin, const SolvedGaps &before,
                               const std::vector<GapCell> &cells)
    : skin(skin), before(before), cells(cells), cells_at(skin.nodes.size()),
      solved_cells_at(skin.nodes.size()), is_inner(before.states.size(), true) {
  for (unsigned int index = 0; index < cells.size(); ++index)
    for (const GapCell::Link &link : cells[index].links)
      cells_at[skin.original_node(link.node)].push_back(index);
  for (unsigned int index = 0; index < before.states.size(); ++index)
    if (const GapCell &cell = before.mesh->cells[index]; !cell.key.is_edge_cell())
      for (const GapCell::Link &link : cell.links)
        solved_cells_at[skin.original_node(link.node)].push_back(index);

  std::vector<unsigned int> sharp = skin.tips;
  for (const SharpEdge &edge : skin.sharp_edges)
    sharp.insert(sharp.end(), edge.ends.begin(), edge.ends.end());
  for (const unsigned int node : sharp)
    for (const unsigned int index : solved_cells_at[node])
      is_inner[index] = false;
}

double EdgeCellChoice::inner_pressure(unsigned int node) const {
  std::set<unsigned int> reached;
  for (const unsigned int index : solved_cells_at[node])
    for (const GapCell::Link &link : before.mesh->cells[index].links)
      reached.insert(skin.original_node(link.node));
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

bool EdgeCellChoice::is_needed(GapCell &edge_cell, const GapSums &sums) const {
  constexpr double roundoff = 1e-6;
  const unsigned int surface = edge_cell.key.opposite_surface;
  double around = std::numeric_limits<double>::infinity();
  for (const unsigned int index : cells_at[edge_cell.key.node])
    if (cells[index].key.own_surface == surface || cells[index].key.opposite_surface == surface)
      around = std::min(around, cells[index].meshed.gap);
  const double compliance =
      1 / skin.faces[sums.faces[0]].modulus + 1 / skin.faces[sums.faces[1]].modulus;
  const double sinking =
      edge_cell.size *
      std::min(deepest_sinking,
               sinking_per_strain * inner_pressure(edge_cell.key.node) * compliance);
  edge_cell.allowed_overlap += sinking;
  edge_cell.meshed.gap += sinking;

  const unsigned int same = before.mesh->find(edge_cell.key);
  if (same < before.states.size() && bears_load(before.mesh->cells[same], before.states[same]))
    return true;
  const bool is_urgent = edge_cell.meshed.gap < 0 || same != no_index;

  // While the cells around it overlap, their gaps are no better known than that.
  return around - edge_cell.meshed.gap >
         std::max(-around, (is_urgent ? roundoff : clear_lead) * edge_cell.size);
}

} // namespace tertium
