#include "contact/skin/skin.h"

#include "contact/skin/bulges.h"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <map>

namespace tertium {
namespace {

/// Faces that meet at more than 35° have an edge between them, as for `Displacement normal`.
constexpr double smooth_cosine = 0.819;

/// A vertex with no sharp edge is the tip of a cone if two of its faces are over 60° apart.
constexpr double cone_cosine = 0.5;

/// Facets miss the points of their face by about this share of its size.
constexpr double facet_deviation = 0.01;
constexpr unsigned int most_facets_across = 4;

/// A side counts as twice as coarse if its modulus is 2⁴ times as high.
constexpr double modulus_power = 0.25;

} // namespace

FaceSample::FaceSample(const SkinFace &face, const Positions &positions, const FacePoint &point)
    : basis(face.n_vertices, face.nodes.size(), point), bulge(bulge_at(face, point)) {
  std::array<Vector3, 2> tangents;
  const Vector3 &origin = positions[face.nodes[0]];
  for (unsigned int n = 1; n < face.nodes.size(); ++n) {
    const Vector3 offset = positions[face.nodes[n]] - origin;
    position += basis.values[n] * offset;
    tangents[0] += basis.slopes[0][n] * offset;
    tangents[1] += basis.slopes[1][n] * offset;
  }
  position += origin;
  if (face.n_vertices == 2)
    tangents[1][2] = 1;
  normal = cross_product_3d(tangents[0], tangents[1]);
  jacobian = normal.norm();
  normal /= jacobian;
  duals = {cross_product_3d(tangents[1], normal) / jacobian,
           cross_product_3d(normal, tangents[0]) / jacobian};
}

FacePoint Facet::point(const FacePoint &along) const {
  FacePoint result = corners[0];
  for (unsigned int d = 0; d < 2; ++d)
    result[d] +=
        along[0] * (corners[1][d] - corners[0][d]) + along[1] * (corners[2][d] - corners[0][d]);
  return result;
}

Skin::Skin(unsigned int dimension, Positions all_nodes, std::vector<SkinFace> all_faces,
           bool is_axisymmetric, const Positions &periods)
    : dimension(dimension), is_axisymmetric(is_axisymmetric), n_original_nodes(all_nodes.size()),
      n_original_faces(all_faces.size()), nodes(std::move(all_nodes)), faces(std::move(all_faces)),
      faces_at(nodes.size()) {
  measure_faces();
  const std::vector<SharpEdge> edges = join_surfaces();
  find_tips(edges);
  if (dimension == 3)
    sharp_edges = edges;
  rank_faces();
  estimate_bulges(*this);
  for (std::size_t k = 0; k < periods.size(); ++k)
    for (std::array<int, 3> shift : std::vector(shifts))
      for (const int side : {-1, 1}) {
        shift[k] = side;
        add_copy(shift, periods);
      }
}

void Skin::add_copy(const std::array<int, 3> &shift, const Positions &periods) {
  const auto shifted = [](auto indices, std::size_t first) {
    for (unsigned int &index : indices)
      index += first;
    return indices;
  };
  Vector3 offset;
  for (std::size_t k = 0; k < periods.size(); ++k)
    offset += shift[k] * periods[k];
  const std::size_t first_node = nodes.size(), first_face = faces.size();
  for (unsigned int node = 0; node < n_original_nodes; ++node) {
    nodes.push_back(nodes[node] + offset);
    faces_at.push_back(shifted(faces_at[node], first_face));
  }
  for (unsigned int index = 0; index < n_original_faces; ++index) {
    SkinFace face = faces[index];
    face.nodes = shifted(face.nodes, first_node);
    face.neighbours = shifted(face.neighbours, first_face);
    for (unsigned int facet = first_facets[index]; facet < first_facets[index + 1]; ++facet)
      facets.push_back({static_cast<unsigned int>(faces.size()), facets[facet].corners});
    first_facets.push_back(facets.size());
    faces.push_back(std::move(face));
  }
  shifts.push_back(shift);
}

std::pair<unsigned int, unsigned int> Skin::from_original(unsigned int first,
                                                          unsigned int second) const {
  if (first < n_original_faces)
    return {first, second};
  AssertIndexRange(second, n_original_faces);
  const auto [x, y, z] = shifts[first / n_original_faces];
  const auto back = std::find(shifts.begin(), shifts.end(), std::array{-x, -y, -z});
  return {original_face(first), (back - shifts.begin()) * n_original_faces + second};
}

FacePoint Skin::centre_of(const SkinFace &face) const {
  const double middle = face.n_vertices == 3 ? 1.0 / 3 : 0.5;
  return {middle, dimension == 3 ? middle : 0};
}

FacePoint Skin::point_of(unsigned int face, unsigned int node) const {
  const FaceNodes &own = faces[face].nodes;
  return face_node_point(faces[face].n_vertices,
                         std::find(own.begin(), own.end(), node) - own.begin());
}

void Skin::lift(const std::map<std::pair<unsigned int, unsigned int>, double> &lifts) {
  for (SkinFace &face : faces)
    for (std::size_t a = 0; a < face.nodes.size(); ++a)
      if (const auto found = lifts.find({face.surface, original_node(face.nodes[a])});
          found != lifts.end()) {
        face.lifts.resize(face.nodes.size());
        face.lifts[a] = found->second;
      }
}

bool Skin::share_node(unsigned int first, unsigned int second) const {
  const FaceNodes &these = faces[first].nodes;
  const FaceNodes &those = faces[second].nodes;
  return std::find_first_of(these.begin(), these.end(), those.begin(), those.end()) != these.end();
}

bool Skin::is_secondary(unsigned int first, unsigned int second) const {
  return ranks[original_face(first)] < ranks[original_face(second)];
}

void Skin::measure_faces() {
  for (unsigned int index = 0; index < faces.size(); ++index) {
    SkinFace &face = faces[index];
    const double jacobian = FaceSample(face, nodes, centre_of(face)).jacobian;
    face.area = face.n_vertices == 3 ? jacobian / 2 : jacobian;
    face.size = dimension == 2 ? jacobian : std::sqrt(jacobian);
    for (const unsigned int node : face.nodes)
      faces_at[node].push_back(index);
    first_facets.push_back(facets.size());
    add_facets(index);
  }
  first_facets.push_back(facets.size());
}

void Skin::add_facets(unsigned int index) {
  const SkinFace &face = faces[index];
  const FacePoint centre = centre_of(face);
  const FaceSample middle(face, nodes, centre);
  double deviation = 0; // Of the vertices from the tangent map at the centre.
  for (unsigned int v = 0; v < face.n_vertices; ++v) {
    const Vector3 offset = nodes[face.nodes[v]] - middle.position;
    const FacePoint vertex = face_node_point(face.n_vertices, v);
    deviation = std::max({deviation, std::abs(offset * middle.normal) / face.size,
                          std::abs(offset * middle.duals[0] - vertex[0] + centre[0]),
                          std::abs(offset * middle.duals[1] - vertex[1] + centre[1])});
  }
  const unsigned int n = std::clamp<unsigned int>(std::ceil(std::sqrt(deviation / facet_deviation)),
                                                  1, most_facets_across);
  const auto at = [n](double i, double j) { return FacePoint{i / n, j / n}; };
  const bool is_square = face.n_vertices == 4;
  for (unsigned int j = 0; j < (dimension == 3 ? n : 1); ++j)
    for (unsigned int i = 0; i < (is_square ? n : n - j); ++i) {
      facets.push_back({index, {at(i, j), at(i + 1, j), at(i, j + 1)}});
      if (is_square || (dimension == 3 && i + j + 1 < n))
        facets.push_back({index, {at(i + 1, j + 1), at(i, j + 1), at(i + 1, j)}});
    }
}

std::vector<SharpEdge> Skin::join_surfaces() {
  std::map<std::array<unsigned int, 2>, std::vector<unsigned int>> faces_on;
  for (unsigned int index = 0; index < faces.size(); ++index)
    for (const auto &[from, to] : face_edges(faces[index].n_vertices)) {
      const auto [low, high] = std::minmax(faces[index].nodes[from], faces[index].nodes[to]);
      faces_on[{low, high}].push_back(index);
    }

  boost::disjoint_sets_with_storage<> surfaces(faces.size());
  std::vector<SharpEdge> convex;
  for (const auto &edge : faces_on) {
    const std::array<unsigned int, 2> &ends = edge.first;
    if (edge.second.size() != 2)
      continue; // The surface is pinched there.
    const unsigned int first = edge.second[0];
    const unsigned int second = edge.second[1];
    faces[first].neighbours.push_back(second);
    faces[second].neighbours.push_back(first);
    const auto midway = [&](unsigned int face) {
      const FacePoint from = point_of(face, ends[0]);
      const FacePoint to = point_of(face, ends[1]);
      return FaceSample(faces[face], nodes, {(from[0] + to[0]) / 2, (from[1] + to[1]) / 2});
    };
    const FaceSample here = midway(first);
    const Vector3 beyond = FaceSample(faces[second], nodes, centre_of(faces[second])).position;
    if (here.normal * midway(second).normal > smooth_cosine)
      surfaces.union_set(std::size_t{first}, std::size_t{second});
    else if ((beyond - here.position) * here.normal < -1e-3 * faces[second].depth)
      convex.push_back({{first, second}, ends});
  }
  for (std::size_t index = 0; index < faces.size(); ++index)
    faces[index].surface = surfaces.find_set(index);
  return convex;
}

void Skin::find_tips(const std::vector<SharpEdge> &edges) {
  std::vector<unsigned int> n_ends(nodes.size());
  for (const SharpEdge &edge : edges)
    for (const unsigned int end : edge.ends)
      ++n_ends[end];
  const auto is_cone = [&](unsigned int node) {
    if (faces_at[node].size() < 3) // It lies on an edge or in a face.
      return false;
    Positions normals;
    for (const unsigned int face : faces_at[node])
      normals.push_back(FaceSample(faces[face], nodes, point_of(face, node)).normal);
    return std::any_of(normals.begin(), normals.end(),
                       [&](const Vector3 &normal) { return normal * normals[0] < cone_cosine; });
  };
  for (unsigned int node = 0; node < nodes.size(); ++node)
    if (dimension == 2 ? n_ends[node] > 0
                       : n_ends[node] > 2 || (n_ends[node] == 0 && is_cone(node)))
      tips.push_back(node);
}

void Skin::rank_faces() {
  std::vector<double> sums(faces.size());
  std::vector<double> counts(faces.size());
  for (const SkinFace &face : faces) {
    sums[face.surface] += std::log(face.size) + modulus_power * std::log(face.modulus);
    ++counts[face.surface];
  }

  // Within a surface, faces that look the same way must take the same side. Rounding keeps units
  // and roundoff from deciding between like meshes.
  const Vector3 aslant({0.37, 0.53, 0.76});
  const auto rounded = [](double value) { return std::round(1e4 * value); };
  for (unsigned int index = 0; index < faces.size(); ++index) {
    const SkinFace &face = faces[index];
    const double coarseness = sums[face.surface] / counts[face.surface] -
                              sums[faces[0].surface] / counts[faces[0].surface];
    ranks.emplace_back(rounded(coarseness), face.surface,
                       rounded(FaceSample(face, nodes, centre_of(face)).normal * aslant), index);
  }
}

double depth_behind(const SkinFace &face, const Positions &nodes, const Positions &of_cell) {
  const FaceSample corner(face, nodes, {0, 0});
  double depth = 0;
  for (const Vector3 &vertex : of_cell)
    depth = std::max(depth, (corner.position - vertex) * corner.normal);
  return depth;
}

} // namespace tertium
