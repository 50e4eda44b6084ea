#pragma once

#include "mesh/between/gap_mesher.h"
#include "solver/vector.h"

namespace tertium {

struct Space;

/// The mesher of a model's `Between` media, and how its skin is found in any Space of that model.
struct SkinMesher {
  /// Collective.
  static std::shared_ptr<const SkinMesher> make(const Space &solids);

  GapMesher mesher;
  std::vector<std::uint64_t> node_keys;   ///< As from Space::node_keys(), rising.
  std::vector<unsigned int> face_numbers; ///< In their cells.
  std::vector<unsigned int> face_domains;
};

/// The meshed media of one Space.
struct Gaps {
  explicit operator bool() const { return skin_mesher != nullptr; }
  const GapMesher &mesher() const { return skin_mesher->mesher; }
  const Skin &skin() const { return mesher().skin; }

  std::shared_ptr<const SkinMesher> skin_mesher; ///< Null if there are none.
  std::shared_ptr<const GapMesh> mesh = std::make_shared<GapMesh>();
};

/// Where the skin's nodes are among the unknowns.
struct SkinDofs {
  /// Collective.
  explicit SkinDofs(const Space &space);
  SkinDofs() = default;

  /// Those of all nodes, from the owned entries of @p x. Collective.
  Positions positions(const Space &space, const double *x) const;

  GlobalDof dof(unsigned int node, unsigned int component, unsigned int dimension) const {
    return component < dimension ? firsts[node][0] + component : firsts[node][1];
  }

  std::vector<std::array<GlobalDof, 2>> firsts; ///< Of u and θ, by node.
  std::vector<unsigned int> of_nodes;           ///< By Space::nodes. Ghosts may lack theirs.
};

/// The faces of this rank's owned cells that a meshed @p medium lies on. Indices into Space::faces.
std::vector<unsigned int> faces_under(const Space &space, unsigned int medium);

} // namespace tertium
