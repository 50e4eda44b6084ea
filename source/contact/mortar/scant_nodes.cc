#include "contact/mortar/scant_nodes.h"

#include <set>

namespace tertium {
namespace {

/// The share of its area that a node must have opposite. The second holds once it has a cell.
constexpr double least_cover = 0.02;
constexpr double least_kept_cover = 0.015;

struct NodeCover {
  double area;
  Vector3 normal;
};

GapCell::Key moved_to(GapCell::Key key, unsigned int node) {
  key.node = node;
  return key;
}

double area_of_node(const Skin &skin, const GapCell::Key &key, unsigned int node) {
  double area = 0;
  for (const unsigned int index : skin.faces_at[node])
    if (const SkinFace &face = skin.faces[index]; face.surface == key.own_surface)
      area += face.area / static_cast<double>(face.nodes.size());
  return area;
}

/// The id of the neighbour with the most cover, if that is more than the node's own.
unsigned int best_neighbour(const Skin &skin, const GapCell::Key &key, const GapSums &sums,
                            const std::map<GapCell::Key, NodeCover> &covers) {
  unsigned int best = no_index;
  double most = sums.cover;
  for (const unsigned int face : skin.faces_at[sums.node])
    for (const unsigned int node : skin.faces[face].nodes)
      if (const auto other = covers.find(moved_to(key, skin.traits[node].id));
          skin.faces[face].surface == key.own_surface && other != covers.end() &&
          other->second.normal * sums.normal > 0 && other->second.area > most) {
        best = other->first.node;
        most = other->second.area;
      }
  return best;
}

} // namespace

void merge_scant_nodes(const SharedView &shared, const GapRules &rules, const EarlierCells &earlier,
                       AllGapSums &all) {
  const SkinPart &skin = *shared.part;
  const auto is_scant = [&](const GapCell::Key &key, const GapSums &sums, double whole) {
    return sums.cover < (earlier.count(key) > 0 ? least_kept_cover : least_cover) * whole;
  };
  std::map<GapCell::Key, NodeCover> covers;
  for (const auto &[key, sums] : all)
    covers[key] = {sums.cover, sums.normal};
  covers = known_around(skin, covers);

  std::map<GapCell::Key, unsigned int> heirs;
  for (const auto &[key, sums] : all)
    if (is_scant(key, sums, area_of_node(skin, key, sums.node)))
      if (const unsigned int best = best_neighbour(skin, key, sums, covers); best != no_index)
        heirs[key] = best;
  heirs = known_around(skin, heirs);

  // An heir may pass its share on once more. What goes further is a sliver along an edge.
  std::vector<std::pair<GapCell::Key, GapCell::Key>> gifts;
  std::set<unsigned int> foreign;
  for (const auto &[giver, heir] : heirs) {
    GapCell::Key taker = moved_to(giver, heir);
    if (const auto next = heirs.find(taker); next != heirs.end())
      taker.node = next->second;
    if (all.count(taker) == 0 || heirs.count(taker) > 0)
      continue;
    gifts.emplace_back(giver, taker);
    if (all.count(giver) == 0)
      foreign.insert(skin.find_node(giver.node));
  }
  const AllGapSums of_others = sum_facing_areas(
      shared.view, rules, [&](unsigned int node) { return foreign.count(node) > 0; });
  for (const auto &[giver, taker] : gifts)
    all.at(taker).add(all.count(giver) > 0 ? all.at(giver) : of_others.at(giver));

  for (auto entry = all.begin(); entry != all.end();) {
    const auto &[key, sums] = *entry;
    const double whole =
        std::min(area_of_node(skin, key, sums.node), skin.faces[sums.faces[1]].area);
    entry = heirs.count(key) > 0 || is_scant(key, sums, whole) ? all.erase(entry) : ++entry;
  }
}

} // namespace tertium
