#include "contact/search/collision.h"

#include "contact/search/box_tree.h"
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

class CollisionSearch {
public:
  CollisionSearch(const Skin &skin, const FacePairFilter &may_touch, const Positions &start,
                  const Positions &end)
      : skin(skin), may_touch(may_touch), start(start), end(end), tree(sweep()) {}

  /// The share of the way that a point of a face may go.
  double share_of(unsigned int face, const FacePoint &point) const {
    const Vector3 from = FaceSample(skin.faces[face], start, point).position;
    const Vector3 to = FaceSample(skin.faces[face], end, point).position;
    const std::vector<unsigned int> near = tree.meeting(box_around({from, to}));
    double share = 1;
    for (const unsigned int facet : near)
      if (const unsigned int other = skin.facets[facet].face;
          may_touch(face, other) && !skin.share_node(face, other))
        share = std::min(
            share, share_before(from, to, facet, near,
                                std::min(thinness(skin.faces[face]), thinness(skin.faces[other]))));
    return share;
  }

private:
  std::vector<Box> sweep() {
    std::vector<Box> boxes;
    for (const Facet &facet : skin.facets) {
      const FlatFacet &first = starts.emplace_back(skin, start, facet);
      const FlatFacet &last = ends.emplace_back(skin, end, facet);
      boxes.push_back(box_around({first.origin, first.at({1, 0}), first.at({0, 1}), last.origin,
                                  last.at({1, 0}), last.at({0, 1})},
                                 entered_depth * thinness(skin.faces[facet.face])));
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

  const Skin &skin;
  const FacePairFilter &may_touch;
  const Positions &start, &end;
  std::vector<FlatFacet> starts, ends;
  const BoxTree tree;
};

} // namespace

Collision find_collision(const Skin &skin, const FacePairFilter &may_touch, const Positions &start,
                         const Positions &end) {
  const CollisionSearch search(skin, may_touch, start, end);
  Collision first;
  for (unsigned int index = 0; index < skin.n_original_faces; ++index) {
    const SkinFace &face = skin.faces[index];
    std::vector<FacePoint> points{skin.centre_of(face)};
    for (unsigned int v = 0; v < face.n_vertices; ++v)
      if (skin.faces_at[face.nodes[v]].front() == index)
        points.push_back(face_node_point(face.n_vertices, v));
    for (const FacePoint &point : points)
      if (const double share = search.share_of(index, point); share < first.share)
        first = {share, FaceSample(face, skin.nodes, point).position};
  }
  return first;
}

} // namespace tertium
