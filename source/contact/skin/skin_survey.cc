#include "contact/skin/skin_survey.h"

#include "contact/skin/bulges.h"

#include <deal.II/base/bounding_box.h>
#include <deal.II/base/utilities.h>

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <numeric>

namespace tertium {
namespace {

/// Faces that meet at more than 35° have an edge between them, as for `Displacement normal`.
constexpr double smooth_cosine = 0.819;

/// A vertex with no sharp edge is the tip of a cone if two of its faces are over 60° apart.
constexpr double cone_cosine = 0.5;

/// A side counts as twice as coarse if its modulus is 2⁴ times as high.
constexpr double modulus_power = 0.25;

void measure_faces(Skin &skin) {
  for (SkinFace &face : skin.faces) {
    const double jacobian = FaceSample(face, skin.nodes, skin.centre_of(face)).jacobian;
    face.area = face.n_vertices == 3 ? jacobian / 2 : jacobian;
    face.size = skin.dimension == 2 ? jacobian : std::sqrt(jacobian);
  }
}

/// Returns how many convex edges end at each node.
std::vector<unsigned int> join_surfaces(Skin &skin) {
  std::vector<SkinFace> &faces = skin.faces;
  using Side = std::pair<unsigned int, unsigned int>; // a face, and the number of its edge
  std::map<std::array<unsigned int, 2>, std::vector<Side>> sides_of;
  for (unsigned int index = 0; index < faces.size(); ++index) {
    unsigned int edge = 0;
    for (const auto &[from, to] : face_edges(faces[index].n_vertices)) {
      const auto [low, high] = std::minmax(faces[index].nodes[from], faces[index].nodes[to]);
      sides_of[{low, high}].emplace_back(index, edge++);
    }
  }

  boost::disjoint_sets_with_storage<> surfaces(faces.size());
  std::vector<unsigned int> n_ends(skin.nodes.size());
  for (const auto &edge : sides_of) {
    const std::array<unsigned int, 2> &ends = edge.first;
    if (edge.second.size() != 2)
      continue; // The surface is pinched there.
    const auto [first, number] = edge.second[0];
    const unsigned int second = edge.second[1].first;
    const auto midway = [&](unsigned int face) {
      const FacePoint from = skin.point_of(face, ends[0]);
      const FacePoint to = skin.point_of(face, ends[1]);
      return FaceSample(faces[face], skin.nodes, {(from[0] + to[0]) / 2, (from[1] + to[1]) / 2});
    };
    const FaceSample here = midway(first);
    const Vector3 beyond =
        FaceSample(faces[second], skin.nodes, skin.centre_of(faces[second])).position;
    if (here.normal * midway(second).normal > smooth_cosine) {
      surfaces.union_set(std::size_t{first}, std::size_t{second});
    } else if ((beyond - here.position) * here.normal < -1e-3 * faces[second].depth) {
      faces[first].beyond_sharp_edges[number] = second;
      for (const unsigned int end : ends)
        ++n_ends[end];
      for (std::size_t a = 0; a < faces[first].nodes.size(); ++a)
        if (here.basis.shares[a] > 0)
          skin.traits[faces[first].nodes[a]].is_sharp = true;
    }
  }
  for (std::size_t index = 0; index < faces.size(); ++index)
    faces[index].surface = surfaces.find_set(index);
  return n_ends;
}

void find_tips(Skin &skin, const std::vector<unsigned int> &n_ends) {
  const auto is_cone = [&](unsigned int node) {
    if (skin.faces_at[node].size() < 3) // It lies on an edge or in a face.
      return false;
    Positions normals;
    for (const unsigned int face : skin.faces_at[node])
      normals.push_back(FaceSample(skin.faces[face], skin.nodes, skin.point_of(face, node)).normal);
    return std::any_of(normals.begin(), normals.end(),
                       [&](const Vector3 &normal) { return normal * normals[0] < cone_cosine; });
  };
  for (unsigned int node = 0; node < skin.nodes.size(); ++node)
    if (skin.dimension == 2 ? n_ends[node] > 0
                            : n_ends[node] > 2 || (n_ends[node] == 0 && is_cone(node)))
      skin.traits[node].is_tip = skin.traits[node].is_sharp = true;
}

void rank_faces(Skin &skin) {
  std::vector<double> sums(skin.faces.size());
  std::vector<double> counts(skin.faces.size());
  for (const SkinFace &face : skin.faces) {
    sums[face.surface] += std::log(face.size) + modulus_power * std::log(face.modulus);
    ++counts[face.surface];
  }

  // Within a surface, faces that look the same way must take the same side. Rounding keeps units
  // and roundoff from deciding between like meshes.
  const Vector3 aslant({0.37, 0.53, 0.76});
  const auto rounded = [](double value) { return std::round(1e4 * value); };
  for (SkinFace &face : skin.faces) {
    const unsigned int first = skin.faces[0].surface;
    face.coarseness =
        rounded(sums[face.surface] / counts[face.surface] - sums[first] / counts[first]);
    face.bearing = rounded(FaceSample(face, skin.nodes, skin.centre_of(face)).normal * aslant);
  }
}

void place_faces(Skin &skin) {
  constexpr int bits = 20;
  std::vector<Point3> centres;
  for (const SkinFace &face : skin.faces)
    centres.emplace_back(FaceSample(face, skin.nodes, skin.centre_of(face)).position);
  const auto [low, high] = dealii::BoundingBox<3>(centres).get_boundary_points();
  const double step =
      std::max(std::ldexp(1.01 * low.distance(high), -bits), skin.faces[0].size / 1e6);
  std::vector<std::array<std::uint64_t, 3>> on_lattice(centres.size());
  for (std::size_t index = 0; index < centres.size(); ++index)
    for (unsigned int d = 0; d < 3; ++d)
      on_lattice[index][d] = static_cast<std::uint64_t>((centres[index][d] - low[d]) / step);

  std::vector<std::pair<std::uint64_t, unsigned int>> along_curve;
  for (const auto &digits :
       dealii::Utilities::inverse_Hilbert_space_filling_curve<3>(on_lattice, bits))
    along_curve.emplace_back(dealii::Utilities::pack_integers<3>(digits, bits), along_curve.size());
  std::sort(along_curve.begin(), along_curve.end());
  for (unsigned int place = 0; place < along_curve.size(); ++place)
    skin.faces[along_curve[place].second].place = place;
  for (std::size_t node = 0; node < skin.nodes.size(); ++node)
    if (!skin.faces_at[node].empty())
      skin.traits[node].place = skin.faces[skin.faces_at[node].front()].place;
}

} // namespace

void survey_skin(Skin &skin) {
  if (skin.faces.empty())
    return;
  measure_faces(skin);
  find_tips(skin, join_surfaces(skin));
  rank_faces(skin);
  estimate_bulges(skin);
  place_faces(skin);
}

} // namespace tertium
