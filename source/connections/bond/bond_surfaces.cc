#include "connections/bond/bond_surfaces.h"

#include "base/parallel/collective.h"
#include "contact/mortar/facet_shadow.h"

namespace tertium {
namespace {

/// The default distance, over the size of the faces.
constexpr double usual_distance = 0.05;

/// With 7 digits in the mesh file, faces that touch are this far apart, over their size.
constexpr double least_distance = 1e-4;

/// The facets of two faces on one curved surface lie up to this share of their size apart.
constexpr double facet_margin = 0.25;

/// Deeper than this share of a cell, an opposed face is the back of a thin part.
constexpr double deepest_overlap = 0.5;

/// Where a line along @p direction from a @p point meets the face of a @p facet.
FaceSample meet_face(const SkinView &view, unsigned int facet, const Vector3 &point,
                     const Vector3 &direction) {
  constexpr unsigned int most_steps = 6;
  constexpr double last_step = 1e-13;
  const FlatFacet &flat = view.facets[facet];
  const auto on_plane = [&](const Vector3 &origin, const Vector3 &normal) {
    return point + (origin - point) * normal / (direction * normal) * direction;
  };
  const SkinFace &face = view.skin.faces[view.skin.facets[facet].face];
  FacePoint place = view.skin.facets[facet].point(flat.along(on_plane(flat.origin, flat.normal)));
  for (unsigned int step = 0;; ++step) {
    FaceSample sample(face, view.positions, place);
    const Vector3 miss = on_plane(sample.position, sample.normal) - sample.position;
    if (step == most_steps || miss.norm() < last_step * face.size)
      return sample;
    place = {place[0] + miss * sample.duals[0], place[1] + miss * sample.duals[1]};
  }
}

double gap_between(const FaceSample &here, const FaceSample &there) {
  return (there.position - here.position) * here.normal - here.bulge - there.bulge;
}

/// Integrates in the plane of the first facet, where the edges of flat faces are met exactly.
class PairFinder {
public:
  PairFinder(const Skin &skin, std::optional<double> distance)
      : skin(skin), view(skin, skin.nodes), distance(distance) {}

  Box box_of(unsigned int facet) const {
    const FlatFacet &flat = view.facets[facet];
    return box_around({flat.origin, flat.at({1, 0}), flat.at({0, 1})},
                      distance.value_or(0) / 2 + facet_margin * face_of(facet).size);
  }

  void add(unsigned int own, unsigned int other) {
    const FacetShadow shadow(skin.dimension, view.facets[own], view.facets[other]);
    if (shadow.is_empty() || !is_glued(own, other, shadow.centre()))
      return;
    const unsigned int face = skin.facets[own].face, opposite = skin.facets[other].face;
    MortarPair &pair =
        pairs.try_emplace({face, opposite}, MortarPair{face, opposite, 0, 0, 0, {}}).first->second;
    const FlatFacet &flat = view.facets[own];
    for (const auto &[along, weight] : shadow.quadrature(false)) {
      const FaceSample here = meet_face(view, own, flat.at(along), flat.normal);
      const FaceSample there = meet_face(view, other, flat.at(along), flat.normal);
      const double depth = skin.is_axisymmetric
                               ? 2 * M_PI * here.position[0]
                               : std::min(face_of(own).thickness, face_of(other).thickness);
      const double area = weight * spanned_by(own) / (here.normal * flat.normal) * depth;
      pair.cover += weight * spanned_by(own) / flat_area_of(face);
      pair.area += area;
      pair.gap += area * gap_between(here, there);
      pair.normal += area * here.normal;
      for (unsigned int a = 0; a < max_face_nodes; ++a)
        for (unsigned int b = 0; b < max_face_nodes; ++b) {
          pair.own[a][b] += area * here.basis.values[a] * here.basis.values[b];
          pair.other[a][b] += area * here.basis.values[a] * there.basis.values[b];
        }
    }
  }

  std::map<std::pair<unsigned int, unsigned int>, MortarPair> pairs;

private:
  const SkinFace &face_of(unsigned int facet) const { return skin.faces[skin.facets[facet].face]; }

  double spanned_by(unsigned int facet) const {
    const auto &[first, second] = view.facets[facet].edges;
    return skin.dimension == 2 ? first.norm() : cross_product_3d(first, second).norm();
  }

  double flat_area_of(unsigned int face) const {
    double area = 0;
    for (unsigned int facet = skin.first_facets[face]; facet < skin.first_facets[face + 1]; ++facet)
      area += spanned_by(facet) / (skin.dimension - 1);
    return area;
  }

  bool is_glued(unsigned int own, unsigned int other, const FacePoint &along) const {
    const FlatFacet &flat = view.facets[own];
    const double gap = gap_between(meet_face(view, own, flat.at(along), flat.normal),
                                   meet_face(view, other, flat.at(along), flat.normal));
    const double size = std::sqrt(face_of(own).size * face_of(other).size);
    if (!(std::abs(gap) <= distance.value_or(usual_distance * size) + least_distance * size) ||
        -gap > deepest_overlap * std::max(face_of(own).depth, face_of(other).depth))
      return false;

    // A thin part may lie in between.
    const std::optional<SkinView::Sight> sight = view.look(own, along);
    return !sight || skin.faces[sight->face].surface == face_of(other).surface ||
           std::abs(sight->distance) >= std::abs(gap) - least_distance * size;
  }

  const Skin &skin;
  const SkinView view;
  const std::optional<double> distance;
};

} // namespace

BondSurfaces::BondSurfaces(const Space &space, const Vector *state) : space(space) {
  const Model &model = space.model;
  OuterFaces outer(
      space, [](const Face &face) { return face.neighbour_domain == no_index; }, false);
  origins = std::move(outer.origins);
  dofs = std::move(outer.dofs);
  positions = outer.nodes;
  const std::vector<unsigned int> bodies = model.solid_bodies();
  for (std::size_t face = 0; face < origins.size(); ++face) {
    dofs.push_back(origins[face].inner_dofs);
    positions.push_back(origins[face].inner_position);
    outer.faces[face].body = bodies[origins[face].piece];
  }
  displacements = state != nullptr ? displacements_at(space, dofs, *state) : Positions(dofs.size());
  for (std::size_t node = 0; node < positions.size(); ++node)
    positions[node] += displacements[node];
  std::copy_n(positions.begin(), outer.nodes.size(), outer.nodes.begin());
  collectively(space.communicator, [&] {
    made.emplace(space.dimension, std::move(outer.nodes), std::move(outer.faces),
                 model.is_axisymmetric());
  });

  std::vector<std::pair<unsigned int, FaceId>> own;
  for (const Face &face : space.faces)
    for (const unsigned int group : face.groups)
      own.emplace_back(group, space.id_of(face));
  own = gather_items(space.communicator, own, false);
  faces_of_groups.insert(own.begin(), own.end());
}

std::vector<bool> BondSurfaces::faces_in(const std::vector<unsigned int> &groups) const {
  std::set<FaceId> ids;
  for (const unsigned int group : groups)
    for (auto [entry, end] = faces_of_groups.equal_range(group); entry != end; ++entry)
      ids.insert(entry->second);
  std::vector<bool> is_in;
  for (const OuterFaces::Origin &origin : origins)
    is_in.push_back(ids.count(origin.id) > 0);
  return is_in;
}

std::vector<MortarPair> BondSurfaces::pairs_of(const Bond &bond,
                                               const std::set<FaceId> &taken) const {
  const std::array<std::vector<bool>, 2> sides{faces_in(bond.sides[0]), faces_in(bond.sides[1])};
  const auto may_join = [&](unsigned int face, unsigned int other) {
    return bond.parts.empty()
               ? (sides[0][face] && sides[1][other]) || (sides[1][face] && sides[0][other])
               : bond.may_join(origins[face].piece, origins[other].piece);
  };
  PairFinder finder(skin(), bond.distance);
  std::vector<unsigned int> facets;
  std::vector<Box> boxes;
  for (unsigned int facet = 0; facet < skin().facets.size(); ++facet)
    if (const unsigned int face = skin().facets[facet].face;
        taken.count(origins[face].id) == 0 &&
        (bond.parts.empty() ? sides[0][face] || sides[1][face]
                            : bond.parts[origins[face].piece] != no_index)) {
      facets.push_back(facet);
      boxes.push_back(finder.box_of(facet));
    }
  const BoxTree tree(boxes);
  for (std::size_t index = 0; index < facets.size(); ++index)
    for (const unsigned int near : tree.meeting(boxes[index]))
      if (may_join(skin().facets[facets[index]].face, skin().facets[facets[near]].face))
        finder.add(facets[index], facets[near]);
  std::vector<MortarPair> pairs;
  pairs.reserve(finder.pairs.size());
  for (const auto &entry : finder.pairs)
    pairs.push_back(entry.second);
  return pairs;
}

std::vector<double> covers_of(const Skin &skin, const std::vector<MortarPair> &pairs) {
  std::vector<double> covers(skin.faces.size());
  for (const MortarPair &pair : pairs)
    covers[pair.face] += pair.cover;
  return covers;
}

} // namespace tertium
