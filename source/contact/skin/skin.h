#pragma once

#include "contact/skin/face_basis.h"
#include "material/kinematics.h"

#include <cstdint>
#include <functional>
#include <map>

namespace tertium {

/// An entry for each node of a Skin.
using Positions = std::vector<Vector3>;

struct SkinFace {
  FaceNodes nodes;
  unsigned int n_vertices = 0;
  unsigned int body = 0;
  std::uint64_t cell = 0; ///< A number for its cell that does not depend on the partition.
  double depth = 0;       ///< How far that cell reaches behind it.
  double modulus = 1;     ///< Young's; far higher for a rigid tool.

  /// Faces of one kind have the same media towards all others.
  unsigned int kind = 0;

  /// Two faces on one seam, as at the rim of a weld, are never in contact.
  std::vector<unsigned int> seams;

  /// How far the true surface lies outside each node, besides the #bulges. Empty for nowhere.
  std::vector<double> lifts;

  // Skin's constructor sets these.
  unsigned int surface = 0; ///< Faces on one surface are joined without a sharp edge.
  double area = 0;
  double size = 0;
  std::array<double, 4> bulges{};       ///< Of the true surface over the middle of each edge.
  std::vector<unsigned int> neighbours; ///< Across its edges.
};

/// A face at one point, for given positions of the nodes.
struct FaceSample {
  FaceSample(const SkinFace &face, const Positions &positions, const FacePoint &point);

  /// The gradient of a node's shape function along the face.
  Vector3 gradient(unsigned int node) const {
    return basis.slopes[0][node] * duals[0] + basis.slopes[1][node] * duals[1];
  }

  FaceBasis basis;
  Vector3 position;
  Vector3 normal;               ///< Out of the solid, of length 1.
  std::array<Vector3, 2> duals; ///< The gradients of the reference coordinates.
  double jacobian;
  double bulge; ///< How far outside the face the true surface lies.
};

/// A triangle in a face's reference coordinates. In 2D the last corner is off the plane.
struct Facet {
  /// The point with the weights @p along for the second and third corner.
  FacePoint point(const FacePoint &along) const;

  unsigned int face;
  std::array<FacePoint, 3> corners;
};

/// A convex edge where two surfaces meet. In 2D both its ends are the same vertex.
struct SharpEdge {
  std::array<unsigned int, 2> faces;
  std::array<unsigned int, 2> ends; ///< Nodes of the skin.
};

/// The surface of all solids, undeformed. It is the same on every rank. In a periodic model, its
/// nodes, faces and facets are followed by their copies in each neighbouring period.
class Skin {
public:
  Skin(unsigned int dimension, Positions nodes, std::vector<SkinFace> faces, bool is_axisymmetric,
       const Positions &periods = {});

  unsigned int original_node(unsigned int node) const { return node % n_original_nodes; }
  unsigned int original_face(unsigned int face) const { return face % n_original_faces; }

  /// The same two faces, shifted by whole periods so that the first is an original. One must be.
  std::pair<unsigned int, unsigned int> from_original(unsigned int first,
                                                      unsigned int second) const;

  unsigned int body_at(unsigned int node) const { return faces[faces_at[node].front()].body; }

  FacePoint centre_of(const SkinFace &face) const;

  /// Where a face has the skin's @p node.
  FacePoint point_of(unsigned int face, unsigned int node) const;

  /// Sets SkinFace::lifts, from those by surface and original node.
  void lift(const std::map<std::pair<unsigned int, unsigned int>, double> &lifts);

  bool share_node(unsigned int first, unsigned int second) const;

  /// Whether the medium between two faces has its cells at the nodes of the first, the secondary
  /// one. That is the finer or much softer side, which can follow the other.
  bool is_secondary(unsigned int first, unsigned int second) const;

  /// The extent out of the plane at a @p position on @p face. It is never quite 0.
  double depth_at(const SkinFace &face, const Vector3 &position) const {
    constexpr double least_radius_in_faces = 0.01;
    return is_axisymmetric ? 2 * M_PI * std::max(position[0], least_radius_in_faces * face.size)
                           : 1;
  }

  const unsigned int dimension;
  const bool is_axisymmetric;
  const unsigned int n_original_nodes, n_original_faces;
  Positions nodes;
  std::vector<SkinFace> faces;
  std::vector<std::vector<unsigned int>> faces_at; ///< By node.

  /// Flat enough to find what lies opposite. Those of a face run up to the next one's first.
  std::vector<Facet> facets;
  std::vector<unsigned int> first_facets;

  std::vector<SharpEdge> sharp_edges; ///< None in 2D.
  std::vector<unsigned int> tips;     ///< The nodes that are sharp in every direction.

  /// For each copy, its shift in multiples of the periods. The first is the original.
  std::vector<std::array<int, 3>> shifts{{}};

private:
  void add_copy(const std::array<int, 3> &shift, const Positions &periods);
  void measure_faces();
  void add_facets(unsigned int face);
  std::vector<SharpEdge> join_surfaces();
  void find_tips(const std::vector<SharpEdge> &edges);
  void rank_faces();

  std::vector<std::tuple<double, unsigned int, double, unsigned int>> ranks; // by face
};

/// How far the vertices @p of_cell reach behind the plane of @p face.
double depth_behind(const SkinFace &face, const Positions &nodes, const Positions &of_cell);

} // namespace tertium
