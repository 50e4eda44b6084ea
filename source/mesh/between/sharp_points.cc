#include "mesh/between/sharp_points.h"

#include <deal.II/base/quadrature_lib.h>

namespace tertium {
namespace {

/// A point that lies on several faces.
using SharedPoint = std::vector<std::pair<unsigned int, FacePoint>>;

/// What a point sees along @p direction or, if that is nothing, what a point just inside one of its
/// faces does. Parts often end flush, as on a symmetry plane, where roundoff would decide.
std::optional<SkinView::Sight> look_with_margin(const SkinView &view, const SharedPoint &shared,
                                                const SkinView::Outlook &outlook,
                                                const Vector3 &direction) {
  constexpr double inset = 0.02;
  std::optional<SkinView::Sight> sight = view.look(outlook, direction);
  for (auto own = shared.begin(); own != shared.end() && !sight; ++own) {
    const SkinFace &face = view.skin.faces[own->first];
    const FacePoint centre = view.skin.centre_of(face);
    const FacePoint point{own->second[0] + inset * (centre[0] - own->second[0]),
                          own->second[1] + inset * (centre[1] - own->second[1])};
    const FaceSample inside(face, view.positions, point);
    if (inside.normal * direction < facing_cosine)
      continue;
    sight = view.look({inside.position, outlook.on, outlook.point}, direction);
    if (!sight)
      continue;
    const FaceSample there(view.skin.faces[sight->face], view.positions, sight->point);
    for (unsigned int d = 0; d < 2; ++d)
      sight->point[d] += (outlook.position - inside.position) * there.duals[d];
  }
  return sight;
}

/// Looks along the normals around a point, and then squarely at each sheet that is seen.
void look_around(const SkinView &view, const SharedPoint &shared, double weight, bool is_tip,
                 std::vector<SharpPoint> &found) {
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

  std::map<unsigned int, SkinView::Sight> by_sheet;
  for (const Vector3 &direction : directions) {
    const auto aslant = look_with_margin(view, shared, outlook, direction);
    if (!aslant || by_sheet.count(skin.faces[aslant->face].sheet) > 0)
      continue;
    const unsigned int sheet = skin.faces[aslant->face].sheet;
    if (const auto square =
            look_with_margin(view, shared, outlook, -view.facets[aslant->facet].normal);
        square && skin.faces[square->face].sheet == sheet)
      by_sheet.emplace(sheet, *square);
  }

  // A point inside a body comes out by the shortest way.
  double shallowest = -std::numeric_limits<double>::infinity();
  for (const auto &entry : by_sheet)
    if (entry.second.distance < 0)
      shallowest = std::max(shallowest, entry.second.distance);
  for (const auto &[sheet, sight] : by_sheet) {
    const Vector3 &normal = view.facets[sight.facet].normal;
    const auto best = std::min_element(normals.begin(), normals.end(),
                                       [&](auto &a, auto &b) { return a * normal < b * normal; });
    const auto &[face, point] = shared[best - normals.begin()];
    if (sight.distance >= shallowest)
      found.push_back({face, point, sight, weight, is_tip});
  }
}

/// Linear faces would make the normal jump as the point slides, so theirs is taken from the means
/// at their vertices.
void add_base_slope(const SkinView &view, const SharpPoint &sharp, const FaceSample &there,
                    double weight, GapSums &sums) {
  const Skin &skin = view.skin;
  const SkinFace &face = skin.faces[sharp.sight.face];
  const auto add = [&](const SkinFace &around, const FaceSample &sample, double share) {
    sums.normal += share * sample.normal;
    for (unsigned int n = 0; n < around.nodes.size(); ++n)
      sums.nodes[around.nodes[n]].gradient += share * sample.gradient(n);
  };
  if (face.nodes.size() > face.n_vertices) {
    add(face, there, weight);
    return;
  }
  for (unsigned int v = 0; v < face.n_vertices; ++v) {
    std::vector<unsigned int> around;
    for (const unsigned int other : skin.faces_at[face.nodes[v]])
      if (skin.faces[other].sheet == face.sheet)
        around.push_back(other);
    for (const unsigned int other : around) {
      add(skin.faces[other],
          FaceSample(skin.faces[other], view.positions, skin.point_of(other, face.nodes[v])),
          weight * there.basis.values[v] / static_cast<double>(around.size()));
      sums.faces.push_back(other);
    }
  }
}

} // namespace

std::vector<SharpPoint> find_sharp_points(const SkinView &view) {
  const Skin &skin = view.skin;
  std::vector<SharpPoint> found;
  for (const unsigned int tip : skin.tips) {
    SharedPoint shared;
    for (const unsigned int face : skin.faces_at[tip])
      shared.emplace_back(face, skin.point_of(face, tip));
    look_around(view, shared, 1, true, found);
  }
  const dealii::QGauss<1> rule(4);
  for (const SharpEdge &edge : skin.sharp_edges)
    for (unsigned int q = 0; q < rule.size(); ++q) {
      SharedPoint shared;
      for (const unsigned int face : edge.faces) {
        const FacePoint from = skin.point_of(face, edge.ends[0]);
        shared.emplace_back(face,
                            Facet{face, {from, skin.point_of(face, edge.ends[1]), from}}.point(
                                {rule.point(q)[0], 0}));
      }
      const double length = (skin.nodes[edge.ends[0]] - skin.nodes[edge.ends[1]]).norm();
      look_around(view, shared, rule.weight(q) * length, false, found);
    }
  return found;
}

AllGapSums sum_sharp_points(const SkinView &view, const std::vector<SharpPoint> &points,
                            const GapRules &rules) {
  constexpr double off_the_edge = 1e-9;
  const Skin &skin = view.skin;
  AllGapSums all;
  for (const SharpPoint &sharp : points) {
    const unsigned int medium = rules.medium(sharp.face, sharp.sight.face);
    if (medium == no_index || !rules.reaches(sharp.face, sharp.sight.face, sharp.sight.distance))
      continue;
    const SkinFace &face = skin.faces[sharp.face];
    const SkinFace &opposite = skin.faces[sharp.sight.face];
    const FaceSample here(face, view.positions, sharp.point);
    const FaceSample there(opposite, view.positions, sharp.sight.point);
    for (unsigned int k = 0; k < face.nodes.size(); ++k) {
      if (here.basis.shares[k] < off_the_edge)
        continue;
      const double cover = sharp.weight * here.basis.shares[k];
      const double weight = cover * skin.depth_at(face, here.position);
      GapSums &sums =
          all[{medium, face.nodes[k], sharp.is_tip ? GapCell::Key::at_tip : GapCell::Key::on_edge,
               opposite.sheet}];
      sums.weight += weight;
      sums.cover += cover;
      sums.bulge += weight * (there.bulge - here.bulge * here.normal * there.normal);
      sums.faces.insert(sums.faces.end(), {sharp.face, sharp.sight.face});
      for (unsigned int n = 0; n < face.nodes.size(); ++n)
        if (here.basis.shares[n] >= off_the_edge)
          sums.nodes[face.nodes[n]].apex += weight * here.basis.values[n];
      for (unsigned int n = 0; n < opposite.nodes.size(); ++n)
        sums.nodes[opposite.nodes[n]].base += weight * there.basis.values[n];
      add_base_slope(view, sharp, there, weight, sums);
    }
  }
  return all;
}

} // namespace tertium
