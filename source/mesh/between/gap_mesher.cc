#include "mesh/between/gap_mesher.h"

#include <tertium/base/errors.h>

#include "mesh/between/facing_areas.h"
#include "mesh/between/guard_choice.h"
#include "mesh/between/sharp_points.h"
#include "mesh/cell_geometry.h"

namespace tertium {
namespace {

/// A stress-free cell is at least this share of the median face high. All closed cells have the
/// same height, so that an even pressure leaves an even gap.
constexpr double height_share = 0.2;

/// A gap may close if it is this many faces wider than the least one between its two bodies.
constexpr double reach_in_faces = 3;

/// A node with less than this share of its area opposite the other surface passes that to a
/// neighbour. A cell of its own would pin one point. The second value holds once it has a cell.
constexpr double least_cover = 0.02;
constexpr double least_kept_cover = 0.015;

/// A guard's area, over that of a face.
constexpr double guard_area = 0.1;

class ReachRules : public GapRules {
public:
  ReachRules(const GapMesher &mesher, double travel) : mesher(mesher), travel(travel) {}

  void note(unsigned int face, unsigned int opposite, double gap) {
    double &least = least_gaps.try_emplace(bodies(face, opposite), gap).first->second;
    least = std::min(least, gap);
  }

  unsigned int medium(unsigned int face, unsigned int opposite) const override {
    return mesher.medium_between(face, opposite);
  }

  bool reaches(unsigned int face, unsigned int opposite, double gap) const override {
    // A body that only contact holds needs cells however far off it starts.
    const auto pair = bodies(face, opposite);
    const auto least = least_gaps.find(pair);
    const double start =
        pair.first == pair.second || least == least_gaps.end() ? 0 : std::max(0.0, least->second);
    const std::vector<SkinFace> &faces = mesher.skin.faces;
    return mesher.medium(medium(face, opposite)).conducts ||
           gap < start + travel + reach_in_faces * std::max(faces[face].size, faces[opposite].size);
  }

private:
  std::pair<unsigned int, unsigned int> bodies(unsigned int face, unsigned int opposite) const {
    return std::minmax(mesher.skin.faces[face].body, mesher.skin.faces[opposite].body);
  }

  const GapMesher &mesher;
  const double travel;
  std::map<std::pair<unsigned int, unsigned int>, double> least_gaps;
};

void merge_barely_covered(const Skin &skin, const GapMesh &before, AllGapSums &all) {
  for (auto entry = all.begin(); entry != all.end();) {
    const auto &[key, sums] = *entry;
    double whole = 0;
    GapSums *largest = nullptr;
    for (const unsigned int index : skin.faces_at[key.node]) {
      const SkinFace &face = skin.faces[index];
      if (face.sheet != key.own_sheet)
        continue;
      whole += face.area / static_cast<double>(face.nodes.size());
      for (const unsigned int node : face.nodes)
        if (const auto other = all.find({key.medium, node, key.own_sheet, key.opposite_sheet});
            other != all.end() && other->second.normal * sums.normal > 0 &&
            other->second.cover > (largest != nullptr ? largest->cover : sums.cover))
          largest = &other->second;
    }
    const double least = before.find(key) == no_index ? least_cover : least_kept_cover;
    if (largest == nullptr)
      whole = std::min(whole, skin.faces[sums.faces[1]].area);
    if (sums.cover >= least * whole) {
      ++entry;
      continue;
    }
    if (largest != nullptr)
      largest->add(sums);
    entry = all.erase(entry);
  }
}

void check_facets(const SkinView &view) {
  for (std::size_t index = 0; index < view.facets.size(); ++index)
    if (!std::isfinite(view.facets[index].normal.norm())) {
      const Vector3 &place =
          view.skin.nodes[view.skin.faces[view.skin.facets[index].face].nodes[0]];
      throw RunError("The medium cannot be meshed, since the face at " +
                     point_text(Coordinates{place[0], place[1], place[2]}, view.skin.dimension) +
                     " of the undeformed mesh has collapsed.");
    }
}

} // namespace

GapMesher::GapMesher(Skin own_skin, std::vector<std::vector<unsigned int>> media_by_kinds,
                     std::map<unsigned int, Medium> all_media)
    : skin(std::move(own_skin)), media_by_kinds(std::move(media_by_kinds)),
      media(std::move(all_media)) {
  choose_heights();
  undeformed = std::make_shared<GapMesh>(mesh(skin.nodes, {}, 0));
  for (const GapCell &cell : undeformed->cells) {
    double &least = media[cell.key.medium].initial_gap;
    least = std::min(least, cell.meshed.gap);
  }
}

void GapMesher::choose_heights() {
  for (auto &[key, medium] : media) {
    std::vector<double> sizes;
    for (const SkinFace &face : skin.faces)
      if (const auto &row = media_by_kinds[face.kind]; std::count(row.begin(), row.end(), key) > 0)
        sizes.push_back(face.size);
    std::sort(sizes.begin(), sizes.end());
    if (medium.least_height == 0)
      medium.least_height =
          height_share * (sizes.empty() ? skin.faces[0].size : sizes[sizes.size() / 2]);
    medium.initial_gap = std::numeric_limits<double>::infinity();
  }
}

GapMesh GapMesher::mesh(const Positions &positions, const SolvedGaps &before, double travel) const {
  const SkinView view(skin, positions);
  check_facets(view);
  const std::vector<FacingPair> pairs = find_facing_pairs(view);
  const std::vector<SharpPoint> points = find_sharp_points(view);
  ReachRules rules(*this, travel);
  for (const FacingPair &pair : pairs)
    rules.note(pair.face, pair.opposite, pair.gap);
  for (const SharpPoint &point : points)
    rules.note(point.face, point.sight.face, point.sight.distance);

  GapMesh result;
  const auto keep = [&](GapCell cell, const GapSums &sums, std::vector<GapCell> &cells) {
    cell.height = std::max(cell.meshed.gap, medium(cell.key.medium).least_height);
    for (const unsigned int face : sums.faces)
      result.faces.emplace_back(cell.key.medium, face);
    cells.push_back(std::move(cell));
  };
  AllGapSums areas = sum_facing_areas(view, pairs, rules);
  merge_barely_covered(skin, *before.mesh, areas);
  for (const auto &[key, sums] : areas)
    keep(sums.cell(key, skin, positions, sums.areas.mean), sums, result.cells);

  std::vector<GapCell> guards;
  const GuardChoice choice(skin, before, result.cells);
  for (const auto &[key, sums] : sum_sharp_points(view, points, rules))
    if (GapCell guard =
            sums.cell(key, skin, positions, guard_area * skin.faces[sums.faces[0]].area);
        choice.is_needed(guard, sums))
      keep(std::move(guard), sums, guards);
  std::move(guards.begin(), guards.end(), std::back_inserter(result.cells));
  std::sort(result.cells.begin(), result.cells.end(),
            [](const GapCell &a, const GapCell &b) { return a.key < b.key; });
  std::sort(result.faces.begin(), result.faces.end());
  result.faces.erase(std::unique(result.faces.begin(), result.faces.end()), result.faces.end());
  return result;
}

} // namespace tertium
