#include "contact/mortar/gap_adjustment.h"

#include "contact/search/true_gaps.h"

#include <set>

namespace tertium {
namespace {

/// The default reach, over the size of a face.
constexpr double usual_reach = 0.05;

/// That at the node of a @p cell. Where the node looks past the other side, it is extrapolated from
/// within a face, or else it is the mean.
double gap_at_node(const SkinView &view, const GapCell &cell) {
  const Skin &skin = view.skin;
  const auto is_opposite = [&](unsigned int face) {
    return skin.faces[face].surface == cell.key.opposite_surface;
  };
  for (const double inset : {0.0, 0.02, 0.5})
    for (const unsigned int face : skin.faces_at[cell.node]) {
      if (skin.faces[face].surface != cell.key.own_surface)
        continue;
      TrueGaps gaps(view, face, is_opposite);
      const FacePoint node = skin.point_of(face, cell.node);
      const FacePoint centre = skin.centre_of(skin.faces[face]);
      const auto gap_at = [&](double share) {
        return gaps.at(
            {node[0] + share * (centre[0] - node[0]), node[1] + share * (centre[1] - node[1])});
      };
      if (const double gap = 2 * gap_at(inset) - gap_at(2 * inset); std::isfinite(gap))
        return gap;
    }
  return cell.meshed.gap + cell.crest;
}

/// What has been done to the cells of one secondary surface.
struct SurfaceLifts {
  double sum = 0;
  std::set<unsigned int> nodes;
  bool is_whole = true;
};

} // namespace

bool GapAdjustment::add(const GapMesher &mesher, unsigned int medium, std::optional<double> reach,
                        bool takes_all_overlaps, double clearance) {
  constexpr double roundoff = 1e-6;
  const Skin &skin = *mesher.undeformed->skin;
  const SkinView view(skin, skin.nodes);
  const auto is_within = [&](const GapCell &cell) {
    const double gap = cell.meshed.gap + cell.crest;
    return cell.key.medium == medium &&
           (takes_all_overlaps ? gap : std::abs(gap)) <=
               reach.value_or(usual_reach * cell.size) * (1 + roundoff) + roundoff * cell.size;
  };
  std::map<std::pair<unsigned int, unsigned int>, SurfaceLifts> by_surfaces;
  std::set<std::pair<unsigned int, unsigned int>> with_cells;
  const std::size_t n_before = gaps.size();
  for (const GapCell &cell : mesher.undeformed->cells) {
    const GapCell::Key &key = cell.key;
    if (is_within(cell))
      gaps[key] = clearance;
    if (key.is_edge_cell())
      continue;
    with_cells.emplace(key.own_surface, key.node);
    SurfaceLifts &done = by_surfaces[{key.own_surface, key.opposite_surface}];
    done.is_whole = done.is_whole && is_within(cell);
    if (!is_within(cell))
      continue;
    done.sum += lifts[{key.own_surface, key.node}] = gap_at_node(view, cell) - clearance;
    done.nodes.insert(key.node);
  }

  // An edge that touches alone lifts the face under it.
  for (const GapCell &cell : mesher.undeformed->cells)
    if (cell.key.is_edge_cell() && is_within(cell) &&
        std::none_of(cell.links.begin(), cell.links.end(), [&](const GapCell::Link &link) {
          const std::vector<unsigned int> &faces = skin.faces_at[link.node];
          return std::any_of(faces.begin(), faces.end(), [&](unsigned int face) {
            const auto found =
                by_surfaces.find({skin.faces[face].surface, cell.key.opposite_surface});
            return found != by_surfaces.end() && found->second.nodes.count(link.node) > 0;
          });
        })) {
      for (const GapCell::Link &link : cell.links)
        if (link.base != 0)
          lifts.emplace(std::pair(cell.key.opposite_surface, skin.original_node(link.node)),
                        cell.meshed.gap - clearance);
    }

  // A part that slides on must not meet a step where its adjusted track ends.
  for (const auto &[surfaces, done] : by_surfaces)
    for (unsigned int face = 0; face < skin.n_original_faces && done.is_whole; ++face)
      for (const unsigned int node : skin.faces[face].nodes)
        if (const std::pair place(surfaces.first, node);
            skin.faces[face].surface == surfaces.first && with_cells.count(place) == 0)
          lifts.emplace(place, done.sum / static_cast<double>(done.nodes.size()));
  return gaps.size() > n_before;
}

} // namespace tertium
