#include "contact/search/skin_view.h"

#include <algorithm>

namespace tertium {
namespace {

/// An overlap up to this share of a face is taken as it is seen.
constexpr double shallow_overlap = 0.25;

/// A deeper one is the wrong way out if another is this many times shorter.
constexpr double longest_detour = 3;

std::vector<FlatFacet> flat_facets(const Skin &skin, const Positions &positions) {
  std::vector<FlatFacet> facets;
  facets.reserve(skin.facets.size());
  for (const Facet &facet : skin.facets)
    facets.emplace_back(skin, positions, facet);
  return facets;
}

std::vector<Box> boxes_around(const std::vector<FlatFacet> &facets) {
  std::vector<Box> boxes;
  boxes.reserve(facets.size());
  for (const FlatFacet &facet : facets)
    boxes.push_back(box_of(facet));
  return boxes;
}

} // namespace

Box box_of(const FlatFacet &facet) {
  const auto [first, second, third] = facet.corners();
  return box_around({first, second, third}, 1e-6 * facet.edges[0].norm());
}

SkinView::SkinView(const Skin &skin, const Positions &positions)
    : skin(skin), positions(positions), facets(flat_facets(skin, positions)),
      tree(boxes_around(facets)), beams(facets.size()) {}

FacePoint SkinView::facet_centre() const {
  return skin.dimension == 2 ? FacePoint{0.5, 0} : FacePoint{1.0 / 3, 1.0 / 3};
}

Slabs SkinView::beam_of(unsigned int facet) const {
  constexpr double reach = 0.5 - 1e-9; // It leaves out what only touches.
  const FlatFacet &flat = facets[facet];
  const std::array<Vector3, 3> normals{flat.duals[0], flat.duals[1], flat.duals[0] + flat.duals[1]};
  Slabs beam;
  for (unsigned int k = 0; k < (skin.dimension == 2 ? 1 : 3); ++k)
    beam.set(k, normals[k], normals[k] * flat.origin + 0.5, reach);
  return beam;
}

std::vector<unsigned int> SkinView::facets_in(const Slabs &slabs) const {
  std::vector<unsigned int> found = tree.meeting(slabs);
  found.erase(std::remove_if(found.begin(), found.end(),
                             [&](unsigned int facet) {
                               return !slabs.may_meet_triangle(facets[facet].corners());
                             }),
              found.end());
  return found;
}

const std::vector<unsigned int> &SkinView::facets_along(unsigned int facet) const {
  if (!beams[facet]) {
    beams[facet] = facets_in(beam_of(facet));
    beams[facet]->shrink_to_fit();
  }
  return *beams[facet];
}

std::vector<std::pair<unsigned int, double>> SkinView::facets_facing(unsigned int facet) const {
  const FlatFacet &own = facets[facet];
  const auto face_of = [&](unsigned int other) -> const SkinFace & {
    return skin.faces[skin.facets[other].face];
  };
  const auto distances_to = [&](unsigned int other) {
    const auto [first, second, third] = facets[other].corners();
    return std::minmax({(first - own.origin) * own.normal, (second - own.origin) * own.normal,
                        (third - own.origin) * own.normal});
  };
  const std::vector<unsigned int> &in_beam = facets_along(facet);
  std::vector<unsigned int> left_ahead; // the bodies, as in look()
  for (const unsigned int other : in_beam)
    if (skin.facets[other].face != skin.facets[facet].face &&
        facets[other].normal * own.normal > 0 && distances_to(other).second >= 0)
      left_ahead.push_back(face_of(other).body);

  std::vector<std::pair<unsigned int, double>> facing;
  for (const unsigned int other : in_beam)
    if (const auto [least, most] = distances_to(other);
        facets[other].normal * own.normal < -facing_cosine &&
        (-most < face_of(other).depth ||
         std::count(left_ahead.begin(), left_ahead.end(), face_of(other).body) > 0))
      facing.emplace_back(other, least);
  return facing;
}

std::optional<SkinView::Sight> SkinView::look(unsigned int facet, const FacePoint &along) const {
  const Facet &own = skin.facets[facet];
  return look_among(facets_along(facet), {facets[facet].at(along), {own.face}, own.point(along)},
                    facets[facet].normal);
}

std::optional<SkinView::Sight> SkinView::look(const Outlook &from, const Vector3 &direction) const {
  return look_among(tree.meeting(Slabs::along(from.position, direction)), from, direction);
}

std::optional<SkinView::Sight> SkinView::look_among(const std::vector<unsigned int> &candidates,
                                                    const Outlook &from,
                                                    const Vector3 &direction) const {
  constexpr double parallel = 1e-6;
  std::optional<Sight> ahead;
  std::optional<Sight> behind;
  std::vector<unsigned int> left_ahead; // the bodies
  for (const unsigned int index : candidates) {
    const FlatFacet &facet = facets[index];
    const unsigned int face = skin.facets[index].face;
    const double cosine = facet.normal * direction;
    if (std::abs(cosine) < parallel || std::count(from.on.begin(), from.on.end(), face) > 0)
      continue;
    const double distance = (facet.origin - from.position) * facet.normal / cosine;
    const FacePoint along = facet.along(from.position + distance * direction);
    std::optional<Sight> &nearest = distance < 0 ? behind : ahead;
    if (is_within_facet(along) && distance >= 0 && cosine > 0)
      left_ahead.push_back(skin.faces[face].body);
    if (is_within_facet(along) && (!nearest || std::abs(distance) < std::abs(nearest->distance)))
      nearest = Sight{index, face, skin.facets[index].point(along), distance};
  }
  const auto faces_us = [&](const std::optional<Sight> &sight) {
    return sight && facets[sight->facet].normal * direction < -facing_cosine;
  };

  // A line that grazes a far corner comes out of a body there, and has never been in it.
  const auto is_inside = [&] {
    return -behind->distance < skin.faces[behind->face].depth ||
           std::count(left_ahead.begin(), left_ahead.end(), skin.faces[behind->face].body) > 0;
  };
  if (faces_us(behind) && is_inside() && is_overlap(from, *behind))
    return behind;
  return faces_us(ahead) ? ahead : std::nullopt;
}

bool SkinView::is_own_back(const Outlook &from, const Sight &behind) const {
  constexpr double most_thinning = 10;
  const SkinFace &own = skin.faces[from.on[0]];
  if (own.body != skin.faces[behind.face].body)
    return false;
  const FaceSample back(skin.faces[behind.face], skin.nodes, behind.point);
  const Vector3 offset = back.position - FaceSample(own, skin.nodes, from.point).position;
  if (offset.norm() > own.depth - most_thinning * behind.distance)
    return false; // It has come from afar.

  // A substep never goes a whole face deep. Nearer by, it is the back if it lay behind from the
  // start, and by more than the two sides of a crack do.
  const double least = (skin.share_node(from.on[0], behind.face) ? 1e-9 : 0.1) * own.depth;
  return -behind.distance > own.size || offset * back.normal > least;
}

bool SkinView::is_overlap(const Outlook &from, const Sight &behind) const {
  const SkinFace &own = skin.faces[from.on[0]];
  const unsigned int body = skin.faces[behind.face].body;
  if (is_own_back(from, behind))
    return false;
  if (-behind.distance < shallow_overlap * own.size)
    return true;
  const double shortcut = -behind.distance / longest_detour;
  const std::vector<unsigned int> found = tree.meeting(box_around({from.position}, shortcut));
  return std::none_of(found.begin(), found.end(), [&](unsigned int facet) {
    const SkinFace &other = skin.faces[skin.facets[facet].face];
    return other.body == body && other.surface != own.surface &&
           facets[facet].distance_to(from.position) < shortcut;
  });
}

} // namespace tertium
