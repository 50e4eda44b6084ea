#pragma once

#include "solver/multigrid/node_slots.h"

namespace tertium {

/// How the displacement follows the unknowns of a coarser level, which come three to a node.
struct Prolongation {
  struct Block {
    unsigned int column;                      ///< A coarse node.
    std::array<std::array<float, 4>, 3> rows; ///< Each ends with a zero.
  };

  struct Row {
    const Block *first, *last;
    const Block *begin() const { return first; }
    const Block *end() const { return last; }
  };
  Row row(unsigned int slot) const {
    return {blocks.data() + starts[slot], blocks.data() + starts[slot + 1]};
  }

  /// Makes room for @p count coarse nodes on this rank. Collective.
  void own(unsigned int count, MPI_Comm communicator);

  /// Takes the owned rows with global columns. Fetches the ghosts' rows, and makes all columns
  /// local. Collective.
  void complete(const SystemLayout &layout, const NodeSlots &nodes);

  std::vector<std::size_t> starts{0}; ///< By slot.
  std::vector<Block> blocks;

  unsigned int first_owned = 0, n_owned = 0, n_global = 0; ///< Of the coarse nodes.
  std::vector<unsigned int> global_columns;                ///< By local one; the owned come first.

  unsigned int components = 3;     ///< Of the coarse unknowns that share a place.
  std::vector<double> rigid_modes; ///< As in SystemLayout.

  /// Owned coarse unknowns that others may make redundant.
  std::vector<unsigned int> doubtful;
};

/// From the vertices of quadratic cells. Collective.
Prolongation interpolate_vertices(const SystemLayout &layout, const NodeSlots &nodes);

/// From the rigid modes of groups of nodes, smoothed once with @p tangent. Collective.
Prolongation aggregate_nodes(const SystemLayout &layout, const NodeSlots &nodes,
                             const Tangent &tangent);

} // namespace tertium
