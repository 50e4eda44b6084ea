#include "contact/skin/bulges.h"

#include "contact/skin/quadric.h"

#include <map>
#include <numeric>
#include <set>

namespace tertium {
namespace {

/// A quadric that turns a normal by over 20° is another surface through the same points.
constexpr double fitting_cosine = 0.94;

/// The normals of the surface that each surface's vertices lie on.
class VertexNormals {
public:
  explicit VertexNormals(const Skin &skin) : skin(skin) {
    std::map<Key, std::map<unsigned int, unsigned int>> uses; // of the edges from each vertex
    for (const SkinFace &face : skin.faces) {
      const auto edges = face_edges(face.n_vertices);
      for (std::size_t k = 0; k < edges.size(); ++k) {
        const unsigned int node = face.nodes[edges[k][0]];
        const unsigned int after = face.nodes[edges[(k + 1) % edges.size()][0]];
        const unsigned int before = face.nodes[edges[(k + edges.size() - 1) % edges.size()][0]];
        add_corner(face, edges[k][0], after, before);
        for (const unsigned int other : {after, before})
          ++uses[{face.surface, node}][other];
      }
    }
    for (auto &[key, vertex] : vertices) {
      vertex.normal /= vertex.normal.norm();
      vertex.is_known = skin.dimension == 3 || uses[key].size() > 1;
      for (const auto &[other, count] : uses[key])
        vertex.is_known = vertex.is_known && count > 1;
      vertex.is_inner = vertex.is_known;
    }
    for (unsigned int ring = 0; ring < 2; ++ring)
      extend_to_border();
    if (skin.dimension == 3)
      fit_quadrics();
  }

  const Vector3 &at(unsigned int surface, unsigned int node) const {
    return vertices.at({surface, node}).normal;
  }

private:
  using Key = std::pair<unsigned int, unsigned int>; // surface and node

  struct Vertex {
    Vector3 normal;
    bool is_known = false;
    bool is_inner = false; // Faces lie all around it.
  };

  /// These weights give the exact normal of a circle or a sphere.
  void add_corner(const SkinFace &face, unsigned int vertex, unsigned int after,
                  unsigned int before) {
    const Vector3 &place = skin.nodes[face.nodes[vertex]];
    const Vector3 first = skin.nodes[after] - place;
    const Vector3 second = skin.nodes[before] - place;
    const double weight = skin.dimension == 2 ? 1 / first.norm()
                                              : cross_product_3d(first, second).norm() /
                                                    (first.norm_square() * second.norm_square());
    vertices[{face.surface, face.nodes[vertex]}].normal +=
        weight * FaceSample(face, skin.nodes, face_node_point(face.n_vertices, vertex)).normal;
  }

  /// The normals at the ends of an arc are mirror images.
  void extend_to_border() {
    std::map<Key, Vector3> sums;
    for (const SkinFace &face : skin.faces)
      for (unsigned int from = 0; from < face.n_vertices; ++from)
        for (unsigned int to = 0; to < face.n_vertices; ++to) {
          const Vertex &known = vertices[{face.surface, face.nodes[from]}];
          if (!known.is_known || vertices[{face.surface, face.nodes[to]}].is_known)
            continue;
          const Vector3 chord = skin.nodes[face.nodes[to]] - skin.nodes[face.nodes[from]];
          const bool is_diagonal = face.n_vertices == 4 && from + to == 3;
          sums[{face.surface, face.nodes[to]}] +=
              (is_diagonal ? 1e-6 : 1) *
              (known.normal - 2 * (known.normal * chord) / (chord * chord) * chord);
        }
    for (const auto &[key, sum] : sums)
      vertices[key] = {sum / sum.norm(), true, false};
  }

  /// The vertices of the faces of @p surface around some @p nodes.
  std::set<unsigned int> ring_around(unsigned int surface,
                                     const std::set<unsigned int> &nodes) const {
    std::set<unsigned int> ring;
    for (const unsigned int node : nodes)
      for (const unsigned int index : skin.faces_at[node])
        if (const SkinFace &face = skin.faces[index]; face.surface == surface)
          ring.insert(face.nodes.begin(), face.nodes.begin() + face.n_vertices);
    return ring;
  }

  /// Whether the chords from a vertex are those of arcs, as on a plane or a regular cylinder.
  bool is_mirrored(const Key &key) const {
    constexpr double roundoff = 1e-6;
    const std::set<unsigned int> ring = ring_around(key.first, {key.second});
    return std::all_of(ring.begin(), ring.end(), [&](unsigned int other) {
      const Vector3 chord = skin.nodes[other] - skin.nodes[key.second];
      return std::abs((vertices.at(key).normal + at(key.first, other)) * chord) <=
             roundoff * chord.norm();
    });
  }

  /// On an irregular mesh of a cylinder or cone, the mean normals are off by degrees. A vertex
  /// takes the normal of a quadric around itself or, by a border or a change of curvature, of one
  /// nearby.
  void fit_quadrics() {
    std::map<Key, std::pair<double, Vector3>> best; // with the rank of the fit, lowest first
    for (const auto &[key, vertex] : vertices) {
      if (is_mirrored(key))
        continue;
      const auto [surface, centre] = key;
      const std::set<unsigned int> near = ring_around(surface, ring_around(surface, {centre}));
      Positions points;
      for (const unsigned int node : near)
        if (node != centre)
          points.push_back(skin.nodes[node]);
      const auto quadric = Quadric::through(skin.nodes[centre], vertex.normal, points);
      if (!quadric)
        continue;
      const double handicap = vertex.is_inner ? 1 : 1e6;
      for (const unsigned int node : near) {
        const double rank = handicap * ((skin.nodes[node] - skin.nodes[centre]).norm() +
                                        skin.faces[skin.faces_at[node].front()].size);
        const std::pair fit{rank, quadric->normal_at(skin.nodes[node])};
        if (auto &known = best.try_emplace({surface, node}, fit).first->second; rank < known.first)
          known = fit;
      }
    }
    for (const auto &[key, fit] : best)
      if (Vector3 &normal = vertices[key].normal; normal * fit.second > fitting_cosine)
        normal = fit.second;
  }

  const Skin &skin;
  std::map<Key, Vertex> vertices;
};

/// The node in the middle of each edge of a quadratic face, in the order of face_edges().
unsigned int middle_node(unsigned int n_vertices, unsigned int edge) {
  constexpr std::array<unsigned int, 4> of_square{6, 5, 7, 4};
  return n_vertices == 4 ? of_square[edge] : n_vertices + edge;
}

} // namespace

void estimate_bulges(Skin &skin) {
  constexpr double roundoff = 1e-6;
  const VertexNormals normals(skin);
  for (SkinFace &face : skin.faces) {
    const auto edges =
        skin.dimension == 2 ? decltype(face_edges(2)){{0, 1}} : face_edges(face.n_vertices);
    for (unsigned int k = 0; k < edges.size(); ++k) {
      const unsigned int from = face.nodes[edges[k][0]];
      const unsigned int to = face.nodes[edges[k][1]];
      const Vector3 chord = skin.nodes[to] - skin.nodes[from];
      if (face.nodes.size() > face.n_vertices &&
          (skin.nodes[face.nodes[middle_node(face.n_vertices, k)]] - skin.nodes[from] - chord / 2)
                  .norm() > roundoff * chord.norm())
        continue;

      // Each end's normal gives a height. Their harmonic mean leaves a flat face beside a kink
      // flat.
      const auto sagitta = [&](const Vector3 &normal) {
        const double sine = normal * chord / chord.norm();
        return chord.norm() * sine / (2 + 2 * std::sqrt(1 - sine * sine));
      };
      const double first = -sagitta(normals.at(face.surface, from));
      const double second = sagitta(normals.at(face.surface, to));
      if (first * second > 0)
        face.bulges[k] = 2 * first * second / (first + second);
    }
  }
}

double bulge_at(const SkinFace &face, const FacePoint &point) {
  const auto [s, t] = point;
  const std::array<double, 4> &heights = face.bulges;
  double lift = 0;
  if (!face.lifts.empty()) {
    const FaceBasis basis(face.n_vertices, face.nodes.size(), point);
    lift = std::inner_product(face.lifts.begin(), face.lifts.end(), basis.values.begin(), 0.0);
  }
  if (face.n_vertices == 2)
    return lift + 4 * s * (1 - s) * heights[0];
  if (face.n_vertices == 3)
    return lift + 4 * ((1 - s - t) * (s * heights[0] + t * heights[2]) + s * t * heights[1]);
  return lift + 4 * s * (1 - s) * ((1 - t) * heights[0] + t * heights[2]) +
         4 * t * (1 - t) * (s * heights[1] + (1 - s) * heights[3]);
}

FacePoint bulge_slopes_at(const SkinFace &face, const FacePoint &point) {
  // It is quadratic in each coordinate, so central differences are exact.
  const auto [s, t] = point;
  return {bulge_at(face, {s + 0.5, t}) - bulge_at(face, {s - 0.5, t}),
          bulge_at(face, {s, t + 0.5}) - bulge_at(face, {s, t - 0.5})};
}

} // namespace tertium
