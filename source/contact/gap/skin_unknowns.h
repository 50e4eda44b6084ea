#pragma once

#include "contact/medium/gap_sides.h"
#include "contact/mortar/gap_cell.h"
#include "contact/skin/outer_faces.h"
#include "discretization/constraints/bodies.h"

#include <unordered_map>

namespace tertium {

/// The skin of a space's solids, and where its nodes are among the unknowns.
class SkinUnknowns {
public:
  /// Collective.
  SkinUnknowns(const Space &space, const Conditions &conditions);

  const Skin &skin() const { return *made; }
  Skin &skin() { return *made; }

  /// Calls visit(dofs, factor) for the nodes of the space whose sum a @p node of the skin is. A
  /// periodic copy adds the jump between two partner nodes for each period that it is shifted by.
  template <typename Visit>
  void for_each_part(unsigned int node, const Visit &visit) const {
    visit(of_nodes[skin().original_node(node)], 1.0);
    const std::array<int, 3> &shift = skin().shifts[node / skin().n_original_nodes];
    for (std::size_t k = 0; k < jumps.size(); ++k)
      if (shift[k] != 0)
        for (const auto &[dofs, factor] : jumps[k])
          visit(dofs, shift[k] * factor);
  }

  /// Those of all nodes in the state @p x. Collective.
  Positions positions(const Vector &x) const;

  /// The index in the skin of a solid's outer @p face, and of a @p node of such a face.
  unsigned int face_of(const Face &face) const;
  unsigned int node_of(const Node &node) const {
    return by_temperature.at(space.global_dof(node, space.dimension));
  }

  /// The faces of this rank's owned cells that a @p medium lies on. Indices into Space::faces.
  std::vector<unsigned int> faces_under(const GapMesh &mesh, unsigned int medium) const;

  GapSides sides_of(const GapCell &cell) const;

  /// A cell of the model's mesh at its base, and one at its apex.
  std::pair<unsigned int, unsigned int> solids_of(const GapCell &cell) const;

  /// A pair of cells for each two bodies that the cells of @p mesh join.
  Joints joints_of(const GapMesh &mesh) const;

  /// The skin's numbers for those of the @p solids that their supports leave free.
  std::set<unsigned int> loose_among(const Bodies &solids) const;

private:
  const Space &space;
  std::optional<Skin> made;
  std::vector<NodeDofs> of_nodes;
  std::unordered_map<GlobalDof, unsigned int> by_temperature;
  std::vector<std::vector<std::pair<NodeDofs, double>>> jumps; // by period
  std::vector<OuterFaces::Origin> origins;                     // by original face
  std::map<unsigned int, unsigned int> cells_of_bodies;        // one each, in the model's mesh
  Partition whole; // Its ghosts are the displacements of all nodes.
};

} // namespace tertium
