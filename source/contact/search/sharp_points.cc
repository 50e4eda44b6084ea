#include "contact/search/sharp_points.h"

#include <deal.II/base/quadrature_lib.h>

#include <map>

namespace tertium {
namespace {

/// A point that lies on several faces.
using SharedPoint = std::vector<std::pair<unsigned int, FacePoint>>;

/// A view that may keep the lines which are looked along.
struct WatchedView {
  std::optional<SkinView::Sight> look(const SkinView::Outlook &from,
                                      const Vector3 &direction) const {
    if (lines != nullptr)
      lines->push_back(
          Slabs::along(from.position, direction, 1e-6 * view.skin.faces[from.on[0]].size));
    return view.look(from, direction);
  }

  const SkinView &view;
  std::vector<Slabs> *lines;
};

/// What a point sees along @p direction or, if that is nothing, what a point just inside one of its
/// faces does. Parts often end flush, as on a symmetry plane, where roundoff would decide.
std::optional<SkinView::Sight> look_with_margin(const WatchedView &watched,
                                                const SharedPoint &shared,
                                                const SkinView::Outlook &outlook,
                                                const Vector3 &direction) {
  constexpr double inset = 0.02;
  const SkinView &view = watched.view;
  std::optional<SkinView::Sight> sight = watched.look(outlook, direction);
  for (auto own = shared.begin(); own != shared.end() && !sight; ++own) {
    const SkinFace &face = view.skin.faces[own->first];
    const FacePoint centre = view.skin.centre_of(face);
    const FacePoint point{own->second[0] + inset * (centre[0] - own->second[0]),
                          own->second[1] + inset * (centre[1] - own->second[1])};
    const FaceSample inside(face, view.positions, point);
    if (inside.normal * direction < facing_cosine)
      continue;
    sight = watched.look({inside.position, outlook.on, outlook.point}, direction);
    if (!sight)
      continue;
    const FaceSample there(view.skin.faces[sight->face], view.positions, sight->point);
    for (unsigned int d = 0; d < 2; ++d)
      sight->point[d] += (outlook.position - inside.position) * there.duals[d];
  }
  return sight;
}

/// Looks along the normals around a point, and then squarely at each surface that is seen.
void look_around(const WatchedView &watched, const SharedPoint &shared, double weight, bool is_tip,
                 std::vector<SharpPoint> &found) {
  const SkinView &view = watched.view;
  const Skin &skin = view.skin;
  SkinView::Outlook outlook{{}, {}, shared[0].second};
  Positions normals;
  Vector3 mean;
  for (const auto &[face, point] : shared) {
    const FaceSample sample(skin.faces[face], view.positions, point);
    outlook.position = sample.position;
    outlook.on.push_back(face);
    mean += normals.emplace_back(sample.normal);
  }
  Positions directions = normals;
  directions.push_back(mean / mean.norm());

  std::map<unsigned int, SkinView::Sight> by_surface;
  for (const Vector3 &direction : directions) {
    const auto aslant = look_with_margin(watched, shared, outlook, direction);
    if (!aslant || by_surface.count(skin.faces[aslant->face].surface) > 0)
      continue;
    const unsigned int surface = skin.faces[aslant->face].surface;
    if (const auto square =
            look_with_margin(watched, shared, outlook, -view.facets[aslant->facet].normal);
        square && skin.faces[square->face].surface == surface)
      by_surface.emplace(surface, *square);
  }

  // A point inside a body comes out by the shortest way.
  double shallowest = -std::numeric_limits<double>::infinity();
  for (const auto &entry : by_surface)
    if (entry.second.distance < 0)
      shallowest = std::max(shallowest, entry.second.distance);
  for (const auto &[surface, sight] : by_surface) {
    const Vector3 &normal = view.facets[sight.facet].normal;
    const auto best = std::min_element(normals.begin(), normals.end(),
                                       [&](auto &a, auto &b) { return a * normal < b * normal; });
    const auto &[face, point] = shared[best - normals.begin()];
    if (sight.distance >= shallowest)
      found.push_back({face, point, sight, weight, is_tip});
  }
}

} // namespace

std::vector<SharpPoint> find_sharp_points(const SkinView &view, Range places,
                                          std::vector<Slabs> *lines) {
  const Skin &skin = view.skin;
  std::vector<SharpPoint> found;
  const auto is_wanted = [&](unsigned int node) {
    return places.contains(skin.traits[node].place);
  };
  for (unsigned int tip = 0; tip < skin.n_original_nodes; ++tip) {
    if (!skin.traits[tip].is_tip || !is_wanted(tip))
      continue;
    SharedPoint shared;
    for (const unsigned int face : skin.faces_at[tip])
      shared.emplace_back(face, skin.point_of(face, tip));
    look_around({view, lines}, shared, 1, true, found);
  }
  const dealii::QGauss<1> rule(4);
  for (const SharpEdge &edge : skin.sharp_edges) {
    const FaceNodes &nodes = skin.faces[edge.faces[0]].nodes;
    if (std::none_of(nodes.begin(), nodes.end(), is_wanted))
      continue;
    for (unsigned int q = 0; q < rule.size(); ++q) {
      SharedPoint shared;
      for (const unsigned int face : edge.faces) {
        const FacePoint from = skin.point_of(face, edge.ends[0]);
        shared.emplace_back(face,
                            Facet{face, {from, skin.point_of(face, edge.ends[1]), from}}.point(
                                {rule.point(q)[0], 0}));
      }
      const double length = (skin.nodes[edge.ends[0]] - skin.nodes[edge.ends[1]]).norm();
      look_around({view, lines}, shared, rule.weight(q) * length, false, found);
    }
  }
  return found;
}

} // namespace tertium
