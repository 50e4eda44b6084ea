#include "contact/mortar/gap_mesher.h"

#include <tertium/base/errors.h>

#include "contact/mortar/crests.h"
#include "contact/mortar/edge_cells.h"
#include "contact/mortar/facing_areas.h"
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

/// An edge cell's area, over that of a face.
constexpr double edge_cell_area = 0.1;

class ReachRules : public GapRules {
public:
  explicit ReachRules(const GapMesher &mesher) : mesher(mesher) {}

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
           gap < start + reach_in_faces * std::max(faces[face].size, faces[opposite].size);
  }

private:
  std::pair<unsigned int, unsigned int> bodies(unsigned int face, unsigned int opposite) const {
    return std::minmax(mesher.skin.faces[face].body, mesher.skin.faces[opposite].body);
  }

  const GapMesher &mesher;
  std::map<std::pair<unsigned int, unsigned int>, double> least_gaps;
};

void merge_barely_covered(const Skin &skin, const GapMesh &before, AllGapSums &all) {
  for (auto entry = all.begin(); entry != all.end();) {
    const auto &[key, sums] = *entry;
    double whole = 0;
    GapSums *largest = nullptr;
    for (const unsigned int index : skin.faces_at[key.node]) {
      const SkinFace &face = skin.faces[index];
      if (face.surface != key.own_surface)
        continue;
      whole += face.area / static_cast<double>(face.nodes.size());
      for (const unsigned int node : face.nodes)
        if (const auto other = all.find({key.medium, node, key.own_surface, key.opposite_surface});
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

void check_periods(const Skin &skin, const Positions &positions) {
  Positions periods;
  for (std::size_t copy = 0; copy < skin.shifts.size(); ++copy)
    if (const auto [x, y, z] = skin.shifts[copy]; x + y + z == 1 && std::min({x, y, z}) == 0)
      periods.push_back(positions[copy * skin.n_original_nodes] - positions[0]);
  Matrix3 products = identity_matrix();
  for (unsigned int k = 0; k < periods.size(); ++k)
    for (unsigned int l = 0; l < periods.size(); ++l)
      products[k][l] = periods[k] * periods[l];
  for (unsigned int k = 0; k < periods.size(); ++k) {
    Vector3 dual;
    for (unsigned int l = 0; l < periods.size(); ++l)
      dual += invert(products)[k][l] * periods[l];
    const auto [first, last] = std::minmax_element(
        positions.begin(), positions.begin() + skin.n_original_nodes,
        [&](const Vector3 &a, const Vector3 &b) { return a * dual < b * dual; });
    if ((*last - *first) * dual > 2 + 1e-6)
      throw RunError("The parts have slid along each other by more than one period, beyond which "
                     "'Between' does not look. Put more periods into the mesh.");
  }
}

} // namespace

GapMesher::GapMesher(const Skin &skin, std::vector<std::vector<unsigned int>> media_by_kinds,
                     std::map<unsigned int, Medium> all_media,
                     const std::map<GapCell::Key, double> &initial_gaps)
    : skin(skin), media_by_kinds(std::move(media_by_kinds)), media(std::move(all_media)) {
  choose_heights();
  undeformed = std::make_shared<GapMesh>(mesh(skin.nodes, {}));
  for (const GapCell &cell : undeformed->cells)
    if (const auto found = initial_gaps.find(cell.key); found != initial_gaps.end())
      widenings[cell.key] = found->second - cell.meshed.gap - cell.crest;
  if (!widenings.empty())
    undeformed = std::make_shared<GapMesh>(mesh(skin.nodes, {}));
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

GapMesh GapMesher::mesh(const Positions &positions, const SolvedGaps &before) const {
  const SkinView view(skin, positions);
  check_facets(view);
  check_periods(skin, positions);
  const std::vector<FacingPair> pairs = find_facing_pairs(view);
  const std::vector<SharpPoint> points = find_sharp_points(view);
  ReachRules rules(*this);
  for (const FacingPair &pair : pairs)
    rules.note(pair.face, pair.opposite, pair.gap);
  for (const SharpPoint &point : points)
    rules.note(point.face, point.sight.face, point.sight.distance);

  GapMesh result;
  const auto keep = [&](GapCell cell, const GapSums &sums, std::vector<GapCell> &cells) {
    for (const unsigned int face : sums.faces)
      result.faces.emplace_back(cell.key.medium, skin.original_face(face));
    if (const auto found = widenings.find(cell.key); found != widenings.end()) {
      cell.allowed_overlap += found->second;
      cell.meshed.gap += found->second;
    }
    cells.push_back(std::move(cell));
  };
  AllGapSums areas = sum_facing_areas(view, pairs, rules);
  merge_barely_covered(skin, *before.mesh, areas);
  for (const auto &[key, sums] : areas)
    keep(sums.cell(key, skin, positions, sums.areas.mean), sums, result.cells);

  std::vector<GapCell> edge_cells;
  const EdgeCellChoice choice(skin, before, result.cells);
  for (const auto &[key, sums] : sum_sharp_points(view, points, rules))
    if (GapCell edge_cell =
            sums.cell(key, skin, positions, edge_cell_area * skin.faces[sums.faces[0]].area);
        choice.is_needed(edge_cell, sums))
      keep(std::move(edge_cell), sums, edge_cells);
  hold_crests(view, points, before, result);
  std::move(edge_cells.begin(), edge_cells.end(), std::back_inserter(result.cells));
  for (GapCell &cell : result.cells)
    cell.height = std::max(cell.meshed.gap, medium(cell.key.medium).least_height);
  std::sort(result.cells.begin(), result.cells.end(),
            [](const GapCell &a, const GapCell &b) { return a.key < b.key; });
  std::sort(result.faces.begin(), result.faces.end());
  result.faces.erase(std::unique(result.faces.begin(), result.faces.end()), result.faces.end());
  return result;
}

} // namespace tertium
