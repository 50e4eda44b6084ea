#pragma once

#include "contact/gap/meshed_medium.h"

namespace tertium {

/// Takes what the cells of a meshed medium do to the nodes of the skin. A node on a sharp edge has
/// a share on each surface that meets there, and a cell acts on the one that faces it.
class SurfaceLoads {
public:
  /// For the state that has these @p positions of the skin.
  SurfaceLoads(const MeshedMedium &medium, const Positions &positions);

  /// A node's share on one surface.
  struct Share {
    unsigned int surface = 0;
    unsigned int n_faces = 0;  ///< Of that surface and under the medium, at the node.
    Vector3 normal;            ///< Their sum.
    bool is_secondary = false; ///< The medium has cells at this node, and not only opposite.

    double gap = NAN; ///< The mean of the cells that act on it.
    double least_gap = std::numeric_limits<double>::infinity();
    Vector3 opposite_normal;                ///< Into the medium.
    unsigned int opposite_solid = no_index; ///< At the least gap; a cell of the model's mesh.
  };

  struct Load {
    Vector3 force;
    double heat_flow = 0;
    double push = 0; ///< The force across the cells, positive in compression.
  };

  /// The index into #shares for a @p node of a @p face that the medium lies on.
  unsigned int share_of(const Face &face, const Node &node) const;

  /// For each share, from the @p forces of this rank's cells.
  std::vector<Load> loads_of(const MediumForces &forces) const;

  /// The sum of their magnitudes in the cells that are wider than @p gap.
  double force_beyond(double gap, const MediumForces &forces) const;

  std::vector<Share> shares;

private:
  void find_shares();
  void take_gaps();
  unsigned int share_facing(unsigned int node, const Vector3 &normal) const;

  const MeshedMedium &medium;
  const GapMesh &mesh;
  const Skin &skin;
  const Positions &positions;
  std::vector<std::vector<unsigned int>> shares_at; // by node of the skin
  std::vector<GapCell::Shape> shapes;               // by cell of the GapMesh
};

} // namespace tertium
