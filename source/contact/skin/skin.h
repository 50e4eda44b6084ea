#pragma once

#include "base/no_index.h"
#include "contact/skin/face_basis.h"
#include "material/kinematics.h"
#include "solver/vector.h"

#include <cstdint>
#include <functional>
#include <map>

namespace tertium {

/// An entry for each node of a Skin.
using Positions = std::vector<Vector3>;

/// The first unknown of u at a node, and that of θ.
struct NodeDofs {
  GlobalDof displacement, temperature;

  GlobalDof of(unsigned int component, unsigned int dimension) const {
    return component < dimension ? displacement + component : temperature;
  }
};

struct SkinFace {
  FaceNodes nodes;
  unsigned int n_vertices = 0;
  unsigned int body = 0;
  unsigned int solid = 0;  ///< The piece of the mesh that it lies on.
  std::uint64_t cell = 0;  ///< A number for its cell that does not depend on the partition,
  unsigned int number = 0; ///< and its own in that.
  unsigned int home = 0;   ///< The rank that owns that cell.
  double depth = 0;        ///< How far the cell reaches behind it.
  double thickness = 1;    ///< Of its solid, in a plane model.
  double modulus = 1;      ///< Young's; far higher for a rigid tool.

  /// Faces of one kind have the same media towards all others.
  unsigned int kind = 0;

  /// How far the true surface lies outside each node, besides the #bulges. Empty for nowhere.
  boost::container::static_vector<double, max_face_nodes> lifts;

  // The constructor of a whole Skin sets these.
  unsigned int id = 0;      ///< Its index there.
  unsigned int place = 0;   ///< Its rank along a curve that fills space.
  unsigned int surface = 0; ///< Faces on one surface are joined without a sharp edge.
  double area = 0;
  double size = 0;
  double coarseness = 0, bearing = 0; ///< For Skin::is_secondary().
  std::array<double, 4> bulges{};     ///< Of the true surface over the middle of each edge.

  /// For each of the face_edges() that is convex and sharp, the id of a later face beyond it.
  std::array<unsigned int, 4> beyond_sharp_edges{no_index, no_index, no_index, no_index};
};

struct SkinNode {
  NodeDofs dofs{};
  unsigned int id = 0;    ///< Its index in the whole skin.
  unsigned int place = 0; ///< That of its first face.
  bool is_sharp = false;  ///< It is a tip, or lies on a sharp edge.
  bool is_tip = false;    ///< It is sharp in every direction.
};

/// A face with its nodes, as it goes from rank to rank.
struct SkinRecord {
  SkinFace face;
  std::array<SkinNode, max_face_nodes> traits;
  std::array<Vector3, max_face_nodes> positions;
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

/// The surface of all solids or a part of it, undeformed. Its nodes and faces are in the order of
/// their ids. In a periodic model they and the facets are followed by their copies in each
/// neighbouring period.
class Skin {
public:
  /// A whole one, with no copies.
  Skin(unsigned int dimension, Positions nodes, std::vector<SkinFace> faces, bool is_axisymmetric);

  /// A part of one. A face may be among the @p records more than once.
  Skin(unsigned int dimension, const std::vector<SkinRecord> &records, bool is_axisymmetric,
       const Positions &periods);

  SkinRecord record_of(unsigned int face) const;

  unsigned int original_node(unsigned int node) const { return node % n_original_nodes; }
  unsigned int original_face(unsigned int face) const { return face % n_original_faces; }
  const SkinNode &traits_of(unsigned int node) const { return traits[original_node(node)]; }

  /// The original with this @p id; no_index if it is not here.
  unsigned int find_node(unsigned int id) const;
  unsigned int find_face(unsigned int id) const;

  /// The original faces with these @p places.
  std::vector<unsigned int> faces_in(Range places) const;

  /// @p some faces, followed by those in @p n_rings around them.
  std::vector<unsigned int> with_rings(std::vector<unsigned int> some, unsigned int n_rings) const;

  unsigned int body_at(unsigned int node) const { return faces[faces_at[node].front()].body; }

  FacePoint centre_of(const SkinFace &face) const;

  /// Where a face has the skin's @p node.
  FacePoint point_of(unsigned int face, unsigned int node) const;

  /// Sets SkinFace::lifts, from those by surface and node.
  void lift(const std::map<std::pair<unsigned int, unsigned int>, double> &lifts);

  bool share_node(unsigned int first, unsigned int second) const;

  /// Whether the medium between two faces has its cells at the nodes of the first, the secondary
  /// one. That is the finer or much softer side, which can follow the other.
  bool is_secondary(unsigned int first, unsigned int second) const;

  /// The extent out of the plane at a @p position where @p face meets another. It is never quite 0.
  double depth_at(const SkinFace &face, const SkinFace &other, const Vector3 &position) const {
    constexpr double least_radius_in_faces = 0.01;
    return is_axisymmetric ? 2 * M_PI * std::max(position[0], least_radius_in_faces * face.size)
                           : std::min(face.thickness, other.thickness);
  }

  const unsigned int dimension;
  const bool is_axisymmetric;
  unsigned int n_original_nodes = 0, n_original_faces = 0;
  Positions nodes;
  std::vector<SkinNode> traits; ///< By original node.
  std::vector<SkinFace> faces;
  std::vector<std::vector<unsigned int>> faces_at; ///< By node.

  /// Flat enough to find what lies opposite. Those of a face run up to the next one's first.
  std::vector<Facet> facets;
  std::vector<unsigned int> first_facets;

  std::vector<SharpEdge> sharp_edges; ///< None in 2D.

  /// For each copy, its shift in multiples of the periods. The first is the original.
  std::vector<std::array<int, 3>> shifts{{}};

private:
  void add_copy(const std::array<int, 3> &shift, const Positions &periods);
  void find_faces_at_nodes();
  void find_facets_and_edges();
  void add_facets(unsigned int face);
};

/// How far the vertices @p of_cell reach behind the plane of @p face.
double depth_behind(const SkinFace &face, const Positions &nodes, const Positions &of_cell);

} // namespace tertium
