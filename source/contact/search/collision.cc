#include "contact/search/collision.h"

#include "contact/search/rank_boxes.h"
#include "contact/skin/flat_facet.h"

#include <optional>

namespace tertium {
namespace {

// In shares of the thinner of two cells: a point counts as inside from the first depth on, and may
// go on to the second.
constexpr double entered_depth = 0.1;
constexpr double allowed_depth = 0.5;

/// A facet turns as it moves, so the way is looked at in this many stretches.
constexpr unsigned int n_stretches = 4;

double thinness(const SkinFace &face) {
  return std::min(face.size, face.depth);
}

/// A point of a face on its way.
struct MovingPoint {
  Vector3 from, to;
  unsigned int kind;
  double thinness;
  FaceNodes nodes; // of the face, by their numbers in the whole skin
};

/// Searches among the faces of one home.
class CollisionSearch {
public:
  CollisionSearch(const DistributedSkin &whole, const KindFilter &may_touch, const Positions &start,
                  const Positions &end)
      : whole(whole), skin(*whole.home), may_touch(may_touch), start(start), end(end),
        tree(sweep()) {}

  /// The share of the way that a @p point may go.
  double share_of(const MovingPoint &point) const {
    const std::vector<unsigned int> near = tree.meeting(box_around({point.from, point.to}));
    const auto is_shared = [&](unsigned int node) {
      return std::count(point.nodes.begin(), point.nodes.end(), skin.number_of(node)) > 0;
    };
    double share = 1;
    for (const unsigned int facet : near)
      if (const SkinFace &other = skin.faces[skin.facets[facet].face];
          whole.is_home_of(other) && may_touch(point.kind, other.kind) &&
          std::none_of(other.nodes.begin(), other.nodes.begin() + other.n_vertices, is_shared))
        share = std::min(share, share_before(point.from, point.to, facet, near,
                                             std::min(point.thinness, thinness(other))));
    return share;
  }

  std::vector<Box> own_boxes; ///< Around the ways of the home's own facets.

private:
  std::vector<Box> sweep() {
    std::vector<Box> boxes;
    for (const Facet &facet : skin.facets) {
      const FlatFacet &first = starts.emplace_back(skin, start, facet);
      const FlatFacet &last = ends.emplace_back(skin, end, facet);
      boxes.push_back(box_around({first.origin, first.at({1, 0}), first.at({0, 1}), last.origin,
                                  last.at({1, 0}), last.at({0, 1})},
                                 entered_depth * thinness(skin.faces[facet.face])));
      if (whole.is_home_of(skin.faces[facet.face]))
        own_boxes.push_back(boxes.back());
    }
    return boxes;
  }

  FlatFacet facet_at(unsigned int facet, double share) const {
    return {starts[facet], ends[facet], share};
  }

  double share_before(const Vector3 &from, const Vector3 &to, unsigned int facet,
                      const std::vector<unsigned int> &near, double scale) const {
    const auto depth = [&](double share) {
      const FlatFacet flat = facet_at(facet, share);
      return (flat.origin - from - share * (to - from)) * flat.normal / scale;
    };
    std::optional<double> entry;
    double before = depth(0);
    for (unsigned int k = 0; k < n_stretches; ++k) {
      const double after = depth((k + 1.0) / n_stretches);
      const auto share_at = [&](double level) {
        return (k + (level - before) / (after - before)) / n_stretches;
      };
      if (before < entered_depth && after >= entered_depth)
        entry = share_at(entered_depth);
      if (entry && after > allowed_depth)
        return enters(from + *entry * (to - from), facet, *entry, near, scale)
                   ? share_at(allowed_depth)
                   : 1;
      before = after;
    }
    return 1;
  }

  /// Whether a point just behind a facet's plane is behind the facet, and not grazing an edge.
  bool enters(const Vector3 &point, unsigned int facet, double share,
              const std::vector<unsigned int> &near, double scale) const {
    const FlatFacet flat = facet_at(facet, share);
    const SkinFace &face = skin.faces[skin.facets[facet].face];
    return is_within_facet(flat.along(point)) &&
           std::none_of(near.begin(), near.end(), [&](unsigned int other) {
             const SkinFace &side = skin.faces[skin.facets[other].face];
             if (side.body != face.body || side.surface == face.surface)
               return false;
             const FlatFacet beside = facet_at(other, share);
             const double distance = beside.distance_to(point);
             return beside.normal * flat.normal > -0.5 && distance < entered_depth * scale / 2;
           });
  }

  const DistributedSkin &whole;
  const SkinPart &skin;
  const KindFilter &may_touch;
  const Positions &start, &end;
  std::vector<FlatFacet> starts, ends;
  const BoxTree tree;
};

/// The centres and vertices of a home's own faces.
std::vector<MovingPoint> moving_points(const DistributedSkin &whole, const Positions &start,
                                       const Positions &end) {
  const SkinPart &skin = *whole.home;
  std::vector<MovingPoint> points;
  for (unsigned int index = 0; index < skin.n_original_faces; ++index) {
    const SkinFace &face = skin.faces[index];
    if (!whole.is_home_of(face))
      continue;
    FaceNodes numbers;
    for (unsigned int v = 0; v < face.n_vertices; ++v)
      numbers.push_back(skin.number_of(face.nodes[v]));
    const auto add = [&](const Vector3 &from, const Vector3 &to) {
      points.push_back({from, to, face.kind, thinness(face), numbers});
    };
    add(FaceSample(face, start, skin.centre_of(face)).position,
        FaceSample(face, end, skin.centre_of(face)).position);
    for (unsigned int v = 0; v < face.n_vertices; ++v)
      if (skin.faces_at[face.nodes[v]].front() == index)
        add(start[face.nodes[v]], end[face.nodes[v]]);
  }
  return points;
}

} // namespace

double share_before_collision(const DistributedSkin &skin, const KindFilter &may_touch,
                              const Vector &start, const Vector &end) {
  const Positions from = skin.home->positions(&start), to = skin.home->positions(&end);
  CollisionSearch search(skin, may_touch, from, to);
  const RankBoxes ranks(skin.communicator(), std::move(search.own_boxes));
  Mail<MovingPoint> outgoing;
  for (const MovingPoint &point : moving_points(skin, from, to))
    for (const unsigned int rank : ranks.meeting(box_around({point.from, point.to})))
      outgoing[rank].push_back(point);
  double share = 1;
  for (const MovingPoint &point : joined(exchange_items(skin.communicator(), outgoing)))
    share = std::min(share, search.share_of(point));
  return dealii::Utilities::MPI::min(share, skin.communicator());
}

} // namespace tertium
