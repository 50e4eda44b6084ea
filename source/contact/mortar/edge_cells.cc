#include "contact/mortar/edge_cells.h"

#include "base/sort_uniquely.h"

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

std::vector<std::uint64_t> node_ids_of(const AllGapSums &all) {
  std::vector<std::uint64_t> ids;
  for (const auto &entry : all)
    ids.push_back(entry.first.node);
  sort_uniquely(ids);
  return ids;
}

/// For each of the sharp nodes that a @p directory wants, the mean pressure in the inner cells that
/// share a node with the cells at it.
std::vector<double> find_inner_pressures(MPI_Comm communicator, const Directory &directory,
                                         std::size_t n_nodes, const SolvedGaps &solved) {
  struct InnerCell {
    GapCell::Key key;
    double force, area;
  };
  Letters<unsigned int> beside_sharp;
  Letters<InnerCell> inner;
  for (std::size_t index = 0; index < solved.states.size(); ++index) {
    const GapCell &cell = solved.mesh->cells[index];
    const Skin &skin = *solved.mesh->skin;
    if (cell.key.is_edge_cell())
      continue;
    const std::size_t n_before = beside_sharp.size();
    for (const GapCell::Link &link : cell.links)
      if (const SkinNode &node = skin.traits_of(link.node); node.is_sharp)
        for (const GapCell::Link &other : cell.links)
          beside_sharp.emplace_back(node.id, skin.traits_of(other.node).id);
    if (beside_sharp.size() == n_before)
      for (const GapCell::Link &link : cell.links)
        inner.emplace_back(
            skin.traits_of(link.node).id,
            InnerCell{cell.key, std::max(0.0, solved.states[index].force), cell.loaded_area()});
  }
  sort_uniquely(beside_sharp);
  std::vector<std::pair<unsigned int, unsigned int>> reached = directory.deliver(beside_sharp);
  sort_uniquely(reached);

  std::vector<std::uint64_t> ids;
  ids.reserve(reached.size());
  for (const auto &entry : reached)
    ids.push_back(entry.second);
  sort_uniquely(ids);
  std::vector<std::vector<InnerCell>> cells_at(ids.size());
  for (const auto &[index, cell] : Directory(communicator, ids).deliver(inner))
    cells_at[index].push_back(cell);
  std::vector<std::map<GapCell::Key, const InnerCell *>> near(n_nodes);
  for (const auto &[node, id] : reached)
    for (const InnerCell &cell :
         cells_at[std::lower_bound(ids.begin(), ids.end(), id) - ids.begin()])
      near[node].emplace(cell.key, &cell);

  std::vector<double> pressures;
  for (const auto &cells : near) {
    double force = 0;
    double area = 0;
    for (const auto &entry : cells) {
      force += entry.second->force;
      area += entry.second->area;
    }
    pressures.push_back(area > 0 ? force / area : 0);
  }
  return pressures;
}

} // namespace

AllGapSums sum_sharp_points(const SkinView &view, Range places,
                            const std::vector<SharpPoint> &points, const GapRules &rules) {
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
      const SkinNode &node = skin.traits[face.nodes[k]];
      if (here.basis.shares[k] < off_the_edge || !places.contains(node.place))
        continue;
      const double cover = sharp.weight * here.basis.shares[k];
      const double weight = cover * skin.depth_at(face, opposite, here.position);
      GapSums &sums =
          all[{medium, node.id, sharp.is_tip ? GapCell::Key::at_tip : GapCell::Key::on_edge,
               opposite.surface}];
      sums.node = face.nodes[k];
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

EdgeCellChoice::EdgeCellChoice(const GapMesh &mesh, const AllGapSums &candidates,
                               const SolvedGaps &before, const EarlierCells &earlier)
    : skin(*mesh.skin), earlier(earlier), ids(node_ids_of(candidates)), least_gaps(ids.size()) {
  const MPI_Comm communicator = mesh.skin->frame.communicator;
  const Directory directory(communicator, ids);
  Letters<std::pair<unsigned int, double>> gaps;
  for (const GapCell &cell : mesh.cells)
    for (const GapCell::Link &link : cell.links)
      if (const SkinNode &node = skin.traits_of(link.node); node.is_sharp)
        for (const unsigned int surface : {cell.key.own_surface, cell.key.opposite_surface})
          gaps.emplace_back(node.id, std::pair(surface, cell.meshed.gap));
  for (const auto &[node, gap] : directory.deliver(gaps)) {
    double &least = least_gaps[node].insert(gap).first->second;
    least = std::min(least, gap.second);
  }
  inner_pressures = find_inner_pressures(communicator, directory, ids.size(), before);
}

bool EdgeCellChoice::is_needed(GapCell &edge_cell, const GapSums &sums) const {
  constexpr double roundoff = 1e-6;
  const std::size_t node =
      std::lower_bound(ids.begin(), ids.end(), edge_cell.key.node) - ids.begin();
  const auto least = least_gaps[node].find(edge_cell.key.opposite_surface);
  const double around =
      least == least_gaps[node].end() ? std::numeric_limits<double>::infinity() : least->second;

  const double compliance =
      1 / skin.faces[sums.faces[0]].modulus + 1 / skin.faces[sums.faces[1]].modulus;
  const double sinking =
      edge_cell.size *
      std::min(deepest_sinking, sinking_per_strain * inner_pressures[node] * compliance);
  edge_cell.allowed_overlap += sinking;
  edge_cell.meshed.gap += sinking;

  const auto same = earlier.find(edge_cell.key);
  if (same != earlier.end() && same->second.bears_load)
    return true;
  const bool is_urgent = edge_cell.meshed.gap < 0 || same != earlier.end();

  // While the cells around it overlap, their gaps are no better known than that.
  return around - edge_cell.meshed.gap >
         std::max(-around, (is_urgent ? roundoff : clear_lead) * edge_cell.size);
}

} // namespace tertium
