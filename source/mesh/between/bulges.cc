#include "mesh/between/bulges.h"

#include <map>

namespace tertium {
namespace {

/// The normals of the surface that each sheet's vertices lie on.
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
          ++uses[{face.sheet, node}][other];
      }
    }
    for (auto &[key, vertex] : vertices) {
      vertex.normal /= vertex.normal.norm();
      vertex.is_known = skin.dimension == 3 || uses[key].size() > 1;
      for (const auto &[other, count] : uses[key])
        vertex.is_known = vertex.is_known && count > 1;
    }
    for (unsigned int ring = 0; ring < 2; ++ring)
      extend_to_border();
  }

  const Vector3 &at(unsigned int sheet, unsigned int node) const {
    return vertices.at({sheet, node}).normal;
  }

private:
  using Key = std::pair<unsigned int, unsigned int>; // sheet and node

  struct Vertex {
    Vector3 normal;
    bool is_known = false; // Faces lie all around it.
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
    vertices[{face.sheet, face.nodes[vertex]}].normal +=
        weight * FaceSample(face, skin.nodes, face_node_point(face.n_vertices, vertex)).normal;
  }

  /// The normals at the ends of an arc are mirror images.
  void extend_to_border() {
    std::map<Key, Vector3> sums;
    for (const SkinFace &face : skin.faces)
      for (unsigned int from = 0; from < face.n_vertices; ++from)
        for (unsigned int to = 0; to < face.n_vertices; ++to) {
          const Vertex &known = vertices[{face.sheet, face.nodes[from]}];
          if (!known.is_known || vertices[{face.sheet, face.nodes[to]}].is_known)
            continue;
          const Vector3 chord = skin.nodes[face.nodes[to]] - skin.nodes[face.nodes[from]];
          const bool is_diagonal = face.n_vertices == 4 && from + to == 3;
          sums[{face.sheet, face.nodes[to]}] +=
              (is_diagonal ? 1e-6 : 1) *
              (known.normal - 2 * (known.normal * chord) / (chord * chord) * chord);
        }
    for (const auto &[key, sum] : sums)
      vertices[key] = {sum / sum.norm(), true};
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
      const double first = -normals.at(face.sheet, from) * chord / 4;
      const double second = normals.at(face.sheet, to) * chord / 4;
      if (first * second > 0)
        face.bulges[k] = 2 * first * second / (first + second);
    }
  }
}

double bulge_at(const SkinFace &face, const FacePoint &point) {
  const auto [s, t] = point;
  const std::array<double, 4> &heights = face.bulges;
  if (face.n_vertices == 2)
    return 4 * s * (1 - s) * heights[0];
  if (face.n_vertices == 3)
    return 4 * ((1 - s - t) * (s * heights[0] + t * heights[2]) + s * t * heights[1]);
  return 4 * s * (1 - s) * ((1 - t) * heights[0] + t * heights[2]) +
         4 * t * (1 - t) * (s * heights[1] + (1 - s) * heights[3]);
}

} // namespace tertium
