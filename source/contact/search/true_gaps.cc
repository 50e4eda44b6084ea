#include "contact/search/true_gaps.h"

#include "contact/skin/bulges.h"

#include <algorithm>

namespace tertium {
namespace {

/// A line meets the flat facets, so the nearest point may lie this far beyond the face it has met.
constexpr double foot_margin = 0.1;

/// The search for the narrowest place halves its first step, a quarter of the face, this often.
constexpr unsigned int search_halvings = 8;

bool is_on_face(const SkinFace &face, const FacePoint &point, double margin) {
  const auto [s, t] = point;
  return std::min(s, t) >= -margin && (face.n_vertices == 3 ? s + t : std::max(s, t)) <= 1 + margin;
}

/// The distance from @p here to the face in @p sight, whose point moves to the nearest one. None if
/// that is further than @p margin off the face.
std::optional<double> distance_to_face(const SkinView &view, const FaceSample &here,
                                       SkinView::Sight &sight, double margin) {
  constexpr unsigned int most_steps = 8;
  constexpr double last_step = 1e-5;
  const SkinFace &opposite = view.skin.faces[sight.face];
  for (unsigned int step = 0; step < most_steps; ++step) {
    const FaceSample there(opposite, view.positions, sight.point);
    const Vector3 offset = here.position - there.position;
    const FacePoint move{offset * there.duals[0], offset * there.duals[1]};
    sight.point = {sight.point[0] + move[0], sight.point[1] + move[1]};
    if (!is_on_face(opposite, sight.point, margin))
      break;
    if (std::abs(move[0]) + std::abs(move[1]) < last_step)
      return offset * there.normal - bulge_at(opposite, sight.point) +
             here.bulge * (here.normal * there.normal);
  }
  return std::nullopt;
}

} // namespace

TrueGaps::TrueGaps(const SkinView &view, unsigned int index, Filter counts)
    : view(view), face(view.skin.faces[index]), counts(std::move(counts)), unseen{index} {
  for (unsigned int v = 0; v < face.n_vertices; ++v) {
    const std::vector<unsigned int> &around = view.skin.faces_at[face.nodes[v]];
    unseen.insert(unseen.end(), around.begin(), around.end());
  }
}

double TrueGaps::at(const FacePoint &point) {
  const FaceSample here(face, view.positions, point);
  if (last_sight)
    if (const std::optional<double> gap = distance_to_face(view, here, *last_sight, 0))
      return *gap;
  last_sight.reset();
  std::optional<SkinView::Sight> sight = view.look({here.position, unseen, point}, here.normal);
  if (!sight || !counts(sight->face))
    return std::numeric_limits<double>::infinity();
  const std::optional<double> gap = distance_to_face(view, here, *sight, foot_margin);
  if (gap)
    last_sight = sight;
  return gap.value_or(sight->distance);
}

TrueGaps::Least TrueGaps::least(double bound) {
  Least found{std::numeric_limits<double>::infinity(), view.skin.centre_of(face)};
  double widest = -found.gap;
  const auto try_point = [&](const FacePoint &point) {
    if (!is_on_face(face, point, 0))
      return;
    const double gap = at(point);
    widest = std::max(widest, gap);
    if (gap < found.gap)
      found = {gap, point};
  };
  const auto try_around = [&](const FacePoint middle, double step) {
    const int across = face.n_vertices == 2 ? 0 : 1;
    for (int j = -across; j <= across; ++j)
      for (int i = -1; i <= 1; ++i)
        if (i != 0 || j != 0)
          try_point({middle[0] + i * step, middle[1] + j * step});
  };
  const FacePoint middle{0.5, face.n_vertices == 2 ? 0 : 0.5};
  try_point(middle);
  try_around(middle, 0.5);
  if (std::isfinite(found.gap) && found.gap - (widest - found.gap) < bound)
    for (unsigned int k = 0; k <= search_halvings; ++k)
      try_around(found.point, std::ldexp(0.25, -static_cast<int>(k)));
  return found;
}

double true_gap_at(const SkinView &view, const SharpPoint &sharp) {
  SkinView::Sight sight = sharp.sight;
  return distance_to_face(view,
                          FaceSample(view.skin.faces[sharp.face], view.positions, sharp.point),
                          sight, foot_margin)
      .value_or(sight.distance);
}

} // namespace tertium
