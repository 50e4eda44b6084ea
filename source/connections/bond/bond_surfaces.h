#pragma once

#include "contact/search/skin_view.h"
#include "contact/skin/outer_faces.h"

namespace tertium {

/// The part of one face that a bond glues to another.
struct MortarPair {
  using Products = std::array<FaceBasis::ByNode, max_face_nodes>;

  unsigned int face, opposite;
  double cover = 0; ///< Its share of the face.

  // Integrals over that part, with the depth of an axisymmetric model.
  double area = 0;
  double gap = 0;   ///< Between the true surfaces.
  Vector3 normal;   ///< Of the face.
  Products own{};   ///< The face's shape functions times its own,
  Products other{}; ///< and times those of the opposite face.
};

/// The outer faces of the solids in the shape in which bonds are made. Only rank 0 has any.
class BondSurfaces {
public:
  /// That is the undeformed shape, unless a @p state is given. Collective.
  BondSurfaces(const Space &space, const Vector *state);

  /// Those of a @p bond in both directions, but for the @p taken faces.
  std::vector<MortarPair> pairs_of(const Bond &bond, const std::set<FaceId> &taken) const;

  /// For each face, whether it is in one of these @p groups.
  std::vector<bool> faces_in(const std::vector<unsigned int> &groups) const;

  /// The index of the vertex behind a @p face. Those follow the skin's nodes in the lists below.
  unsigned int inner_node(unsigned int face) const { return skin().nodes.size() + face; }

  const Skin &skin() const { return *made; }

  const Space &space;
  std::vector<OuterFaces::Origin> origins; ///< By face.
  std::vector<NodeDofs> dofs;
  Positions positions, displacements; ///< In that shape.

private:
  std::optional<Skin> made;
  std::multimap<unsigned int, FaceId> faces_of_groups;
};

/// For each face, the share that the @p pairs cover.
std::vector<double> covers_of(const Skin &skin, const std::vector<MortarPair> &pairs);

} // namespace tertium
