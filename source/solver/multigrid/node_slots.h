#pragma once

#include "base/no_index.h"
#include "solver/linear/tangent.h"
#include "solver/system_layout.h"

namespace tertium {

/// Numbers the nodes of the displacement on this rank: the owned ones, and then the ghosts.
struct NodeSlots {
  /// Collective.
  explicit NodeSlots(const SystemLayout &layout);

  /// Calls visit(slot, entry) for each block of displacements in the rows of an owned @p node. The
  /// entry is the block's first in the first row.
  template <typename Visit>
  void for_each_block(const SparseMatrix &matrix, unsigned int node, const Visit &visit) const {
    const unsigned int row = first_dofs[node];
    for (int entry = matrix.row_starts[row]; entry < matrix.row_starts[row + 1];)
      if (const unsigned int slot = of_dofs[matrix.columns[entry]]; slot == no_index) {
        ++entry;
      } else {
        visit(slot, entry);
        entry += static_cast<int>(dimension);
      }
  }

  /// From an entry to that of the same column in the next row of the node.
  int row_length(const SparseMatrix &matrix, unsigned int node) const {
    return matrix.row_starts[first_dofs[node] + 1] - matrix.row_starts[first_dofs[node]];
  }

  unsigned int size() const { return first_dofs.size(); }

  unsigned int dimension, n_owned;
  std::vector<unsigned int> first_dofs; ///< Local indices, by slot.
  std::vector<unsigned int> of_dofs;    ///< By local index; no_index for the other fields.
  std::vector<bool> is_free;            ///< By slot: whether any component is.
};

} // namespace tertium
