#pragma once

#include "contact/gap/meshed_medium.h"

namespace tertium {

/// Takes what the cells of a meshed medium do to the nodes of the skin, at their homes. A node on a
/// sharp edge has a share on each surface that meets there, and a cell acts on the one that faces
/// it.
class SurfaceLoads {
public:
  /// Collective.
  SurfaceLoads(const MeshedMedium &medium, const Vector &state);

  /// The gaps of the cells that act on a share.
  struct Gaps {
    void add(const Gaps &other);

    bool is_secondary = false; ///< The medium has cells at this node, and not only opposite.
    double weight = 0, weighted_sum = 0;
    double least = std::numeric_limits<double>::infinity();
    Vector3 opposite_normal;                ///< Into the medium, of any length.
    unsigned int opposite_solid = no_index; ///< At the least gap; a piece of the mesh.
  };

  struct Load {
    void add(const Load &other);

    Vector3 force;
    double heat_flow = 0;
    double push = 0; ///< The force across the cells, positive in compression.
  };

  /// The shares of the nodes in one part of the skin.
  struct Shares {
    struct Share {
      unsigned int node, surface;
      unsigned int n_faces = 0; ///< Of that surface and under the medium, at the node.
      Vector3 normal{};         ///< Their sum.
    };

    Shares(const SkinPart &skin, const GapMesh::Faces &covered, unsigned int medium,
           const Positions &positions);

    /// no_index if there is none.
    unsigned int on(unsigned int surface, unsigned int node) const;
    unsigned int facing(const Vector3 &normal, unsigned int node) const;

    const SkinPart &skin;
    std::vector<Share> all;
    std::vector<std::vector<unsigned int>> by_node;
  };

  /// The index of the share #at_home for a @p node of a @p face that the medium lies on.
  unsigned int share_of(const Face &face, const Node &node) const;

  /// For each of those, from the @p forces of the cells of all ranks. Collective.
  std::vector<Load> loads_of(const MediumForces &forces) const;

  /// The sum of their magnitudes in this rank's cells that are wider than @p gap.
  double force_beyond(double gap, const MediumForces &forces) const;

  const MeshedMedium &medium;
  const GapMesh::Faces covered; ///< Of the home.
  const Shares at_home;
  std::vector<Gaps> gaps;             ///< By share at home.
  std::vector<GapCell::Shape> shapes; ///< By point of the medium.

private:
  SurfaceLoads(const MeshedMedium &medium, const Vector &state, const Positions &at_cells);

  /// Adds up over the ranks what their cells have for each of their shares.
  template <typename Sum>
  std::vector<Sum> sent_home(const std::vector<Sum> &sums) const;

  const Shares of_cells;
};

} // namespace tertium
