#pragma once

#include "contact/skin/skin.h"
#include "discretization/space.h"

namespace tertium {

NodeDofs dofs_of(const Space &space, const Node &node);

/// Faces of a space's solids with their unknowns, in an order that does not depend on the
/// partition.
struct OuterFaces {
  /// Those on the outside or on a drawn medium that are @p wanted: on all ranks, or on rank 0
  /// alone. Collective.
  OuterFaces(const Space &space, const std::function<bool(const Face &)> &wanted,
             bool on_all_ranks);

  /// Where a face comes from.
  struct Origin {
    FaceId id;
    unsigned int piece;
    bool is_open; ///< No medium is drawn on it.

    /// The vertex of its cell that lies furthest behind it.
    Vector3 inner_position;
    NodeDofs inner_dofs;
  };

  Positions nodes;
  std::vector<NodeDofs> dofs;  ///< By node.
  std::vector<SkinFace> faces; ///< With their nodes, cells, homes and depths.
  std::vector<Origin> origins; ///< By face.
};

/// The displacements in the state @p x at the nodes with these @p dofs. Collective.
Positions displacements_at(const Space &space, const std::vector<NodeDofs> &dofs, const Vector &x);

} // namespace tertium
