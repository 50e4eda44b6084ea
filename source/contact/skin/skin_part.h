#pragma once

#include "base/parallel/directory.h"
#include "contact/skin/skin.h"

namespace tertium {

/// What all parts of one skin have in common.
struct SkinFrame {
  MPI_Comm communicator;
  unsigned int dimension;
  bool is_axisymmetric = false;
  Partition partition; ///< Of the unknowns. Null for a skin that never moves.

  Positions periods;

  /// For each period, the sum of nodes by which a copy's unknowns differ from the original's.
  std::vector<std::vector<std::pair<NodeDofs, double>>> jumps;

  unsigned int n_nodes = 0, n_faces = 0; ///< Of the whole, without copies.
};

/// Some faces of a skin that is spread over the ranks, and where their nodes are among the
/// unknowns.
class SkinPart : public Skin {
public:
  /// Collective.
  SkinPart(const SkinFrame &frame, const std::vector<SkinRecord> &records);

  /// Calls visit(dofs, factor) for the nodes of the space whose sum a @p node is.
  template <typename Visit>
  void for_each_part(unsigned int node, const Visit &visit) const {
    visit(traits_of(node).dofs, 1.0);
    const std::array<int, 3> &shift = shifts[node / n_original_nodes];
    for (std::size_t k = 0; k < frame.jumps.size(); ++k)
      if (shift[k] != 0)
        for (const auto &[dofs, factor] : frame.jumps[k])
          visit(dofs, shift[k] * factor);
  }

  /// Those of all nodes in a @p state. With none they are undeformed. Collective.
  Positions positions(const Vector *state) const;

  /// The number of a node in the whole skin with its copies, and the way back.
  unsigned int number_of(unsigned int node) const {
    return node / n_original_nodes * frame.n_nodes + traits_of(node).id;
  }
  unsigned int node_numbered(unsigned int number) const {
    return number / frame.n_nodes * n_original_nodes + find_node(number % frame.n_nodes);
  }
  unsigned int n_numbers() const { return shifts.size() * frame.n_nodes; }

  const SkinFrame frame;

  /// They take notes under the id of a node or face to all parts that have it.
  const Directory by_node, by_face;

private:
  Partition reach; // its ghosts are the displacements of the nodes
};

} // namespace tertium
