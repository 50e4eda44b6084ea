#include "contact/mortar/facing_areas.h"

#include "contact/mortar/facet_shadow.h"
#include "contact/mortar/widening.h"
#include "contact/skin/bulges.h"

#include <algorithm>

namespace tertium {
namespace {

/// How much of a face sees another, and which cells have got that.
struct FaceCover {
  double share = 0;
  double turn = 0; // as in Widening
  std::vector<std::pair<GapSums *, GapAreas>> parts;
};

/// The sums of one pair of faces, for each node of the secondary one.
class PairSums {
public:
  PairSums(const SkinFace &own, const SkinFace &opposite) : own(own), opposite(opposite) {}

  /// The @p base lies at @p point of the opposite face.
  void add(const FaceSample &apex, const FaceSample &base, const FacePoint &point, double cover,
           double depth, const Widening &widening) {
    const double weight = cover * depth;
    const FacePoint slopes = bulge_slopes_at(opposite, point);
    const Vector3 bulge_gradient = slopes[0] * base.duals[0] + slopes[1] * base.duals[1];
    for (unsigned int k = 0; k < own.nodes.size(); ++k) {
      const double share = weight * apex.basis.shares[k];
      Row &row = rows[k];
      row.weight += share;
      row.cover += share / depth;
      row.areas.mean += share / depth * widening.mean;
      row.areas.base += share / depth * widening.end;
      row.areas.apex += share / depth;
      row.bulge += share * (apex.bulge + base.bulge);
      row.bulge_gradient += share * bulge_gradient;
      row.normal += share * base.normal;
      for (unsigned int n = 0; n < max_face_nodes; ++n) {
        row.base[n] += share * base.basis.values[n];
        row.apex[n] += share * apex.basis.values[n];
      }
    }
    for (unsigned int n = 0; n < opposite.nodes.size(); ++n) {
      const Vector3 gradient = weight * base.gradient(n);
      for (unsigned int k = 0; k < own.nodes.size(); ++k)
        rows[k].gradients[n] += apex.basis.shares[k] * gradient;
    }
  }

  /// The sums go to the nodes that it is given some for.
  void hand_over(const std::function<GapSums *(unsigned int)> &sums_at,
                 const std::array<unsigned int, 2> &faces, const Matrix3 &curvature,
                 FaceCover &cover) const {
    for (unsigned int k = 0; k < own.nodes.size(); ++k) {
      const Row &row = rows[k];
      GapSums *const wanted = sums_at(own.nodes[k]);
      if (wanted == nullptr)
        continue;
      GapSums &sums = *wanted;

      // A node in a fold may see both its sides. The first one gets the cell.
      if (sums.normal * row.normal < 0)
        continue;
      sums.weight += row.weight;
      sums.cover += row.cover;
      sums.areas.add(row.areas, 1);
      cover.parts.emplace_back(&sums, row.areas);
      sums.bulge += row.bulge;
      sums.normal += row.normal;
      sums.bulge_gradient += row.bulge_gradient;
      sums.curvature += row.weight * curvature;
      sums.faces.insert(sums.faces.end(), faces.begin(), faces.end());
      for (unsigned int n = 0; n < opposite.nodes.size(); ++n) {
        GapSums::OfNode &node = sums.nodes[opposite.nodes[n]];
        node.base += row.base[n];
        node.gradient += row.gradients[n];
      }
      for (unsigned int n = 0; n < own.nodes.size(); ++n)
        sums.nodes[own.nodes[n]].apex += row.apex[n];
    }
  }

private:
  struct Row {
    double weight = 0, cover = 0, bulge = 0;
    GapAreas areas;
    Vector3 normal, bulge_gradient;
    FaceBasis::ByNode base{}, apex{};
    std::array<Vector3, max_face_nodes> gradients;
  };

  const SkinFace &own, &opposite;
  std::array<Row, max_face_nodes> rows;
};

class AreaSummer {
public:
  AreaSummer(const SkinView &view, const GapRules &rules,
             const std::function<bool(unsigned int)> &is_wanted)
      : view(view), skin(view.skin), rules(rules), is_wanted(is_wanted) {}

  /// Integrates where it is the secondary one.
  void add_face(unsigned int face) {
    FaceCover cover;
    for (const auto &entry : pairs_of(face, cover)) {
      const unsigned int opposite = entry.first;
      const auto sums_at = [&](unsigned int node) -> GapSums * {
        if (!is_wanted(node))
          return nullptr;
        GapSums &sums = all[{rules.medium(face, opposite), skin.traits[node].id,
                             skin.faces[face].surface, skin.faces[opposite].surface}];
        sums.node = node;
        return &sums;
      };
      entry.second.hand_over(sums_at, {face, opposite}, curvature_of(opposite).curvature(), cover);
    }

    // Across a wide gap, the flat facets of a curved face look past the end of the other side, as
    // at a plane of symmetry. Their true normals would not.
    for (const auto &[sums, areas] : cover.parts)
      sums->areas.add(areas, std::clamp(1 / cover.share - 1, 0.0, cover.turn));
  }

  AllGapSums all;

private:
  /// By the face opposite.
  std::map<unsigned int, PairSums> pairs_of(unsigned int face, FaceCover &cover) {
    std::map<unsigned int, PairSums> pairs;
    for (unsigned int own = skin.first_facets[face]; own < skin.first_facets[face + 1]; ++own)
      for (const auto &[other, least_gap] : view.facets_facing(own)) {
        const unsigned int opposite = skin.facets[other].face;
        if (!skin.is_secondary(face, opposite) || rules.medium(face, opposite) == no_index ||
            !rules.reaches(face, opposite, least_gap))
          continue;
        const FacetShadow shadow(skin.dimension, view.facets[own], view.facets[other]);
        const auto sight = shadow.is_empty() ? std::nullopt : view.look(own, shadow.centre());
        if (!sight || sight->face != opposite || !rules.reaches(face, opposite, sight->distance))
          continue;
        integrate(own, other, shadow,
                  curvature_of(face).across(sight->distance, skin.is_axisymmetric),
                  pairs.try_emplace(opposite, skin.faces[face], skin.faces[opposite]).first->second,
                  cover);
      }
    return pairs;
  }

  void integrate(unsigned int own, unsigned int other, const FacetShadow &shadow,
                 const Widening &widening, PairSums &pair, FaceCover &cover) {
    const Facet &facet = skin.facets[own];
    const SkinFace &face = skin.faces[facet.face];
    const SkinFace &opposite = skin.faces[skin.facets[other].face];
    const FlatFacet &flat = view.facets[own];
    const FlatFacet &target = view.facets[other];
    const bool is_affine =
        face.nodes.size() == skin.dimension && opposite.nodes.size() == skin.dimension;
    const double side = facet.corners[1][0] - facet.corners[0][0];
    const double scale = std::abs(skin.dimension == 3 ? side * side : side);
    cover.turn = std::max(cover.turn, widening.turn);
    for (const auto &[along, weight] : shadow.quadrature(is_affine)) {
      cover.share += weight * scale * (face.n_vertices == 3 ? 2 : 1);
      const FaceSample here(face, view.positions, facet.point(along));
      const auto towards = [&](const Vector3 &point, const Vector3 &normal) {
        return here.position +
               (point - here.position) * normal / (flat.normal * normal) * flat.normal;
      };
      FacePoint point =
          skin.facets[other].point(target.along(towards(target.origin, target.normal)));
      FaceSample there(opposite, view.positions, point);
      if (!is_affine) { // One step of Newton's method from the facet to its face.
        const Vector3 miss = towards(there.position, target.normal) - there.position;
        point = {point[0] + miss * there.duals[0], point[1] + miss * there.duals[1]};
        there = FaceSample(opposite, view.positions, point);
      }
      pair.add(here, there, point, weight * scale * here.jacobian,
               skin.depth_at(face, opposite, here.position), widening);
    }
  }

  const CurvatureFit &curvature_of(unsigned int index) {
    std::optional<CurvatureFit> &fit = fits[index];
    if (fit)
      return *fit;
    const auto centre_of = [&](const SkinFace &face) {
      return FaceSample(face, view.positions, skin.centre_of(face));
    };
    const SkinFace &face = skin.faces[index];
    const FaceSample centre = centre_of(face);
    fit.emplace(centre.position, centre.normal);
    for (unsigned int v = 0; v < face.n_vertices; ++v)
      for (const unsigned int other : skin.faces_at[face.nodes[v]])
        if (other != index && skin.faces[other].surface == face.surface) {
          const FaceSample beside = centre_of(skin.faces[other]);
          fit->add(beside.position, beside.normal);
        }
    return *fit;
  }

  const SkinView &view;
  const Skin &skin;
  const GapRules &rules;
  const std::function<bool(unsigned int)> &is_wanted;
  std::map<unsigned int, std::optional<CurvatureFit>> fits; // by face
};

} // namespace

std::vector<FacingPair> find_facing_pairs(const SkinView &view, Range places) {
  const Skin &skin = view.skin;
  std::vector<FacingPair> pairs;
  for (const unsigned int face : skin.faces_in(places))
    for (unsigned int facet = skin.first_facets[face]; facet < skin.first_facets[face + 1]; ++facet)
      if (const auto sight = view.look(facet, view.facet_centre()))
        pairs.push_back({face, sight->face, sight->distance});
  return pairs;
}

AllGapSums sum_facing_areas(const SkinView &view, const GapRules &rules,
                            const std::function<bool(unsigned int)> &is_wanted) {
  AreaSummer summer(view, rules, is_wanted);
  for (unsigned int face = 0; face < view.skin.n_original_faces; ++face)
    if (const FaceNodes &nodes = view.skin.faces[face].nodes;
        std::any_of(nodes.begin(), nodes.end(), is_wanted))
      summer.add_face(face);
  return std::move(summer.all);
}

} // namespace tertium
