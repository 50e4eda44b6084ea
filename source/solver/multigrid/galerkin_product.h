#pragma once

#include "solver/multigrid/coupling_springs.h"
#include "solver/multigrid/prolongation.h"

namespace tertium {

/// This rank's part of Pᵀ (A + BᵀB) P, with B from the softened springs. Its rows and columns are
/// local coarse nodes. It holds until the couplings are replaced.
class GalerkinProduct {
public:
  /// Collective.
  GalerkinProduct(const NodeSlots &nodes, const Prolongation &prolongation, const Tangent &tangent,
                  const CouplingSprings &springs);

  /// Three rows, each with a fourth entry that means nothing.
  using Block = std::array<std::array<double, 4>, 3>;

  using Visit = std::function<void(unsigned int row, const std::vector<unsigned int> &columns,
                                   const std::vector<Block> &by_column)>;

  /// Forms it row by row. The columns are the same each time.
  void for_each_row(const Visit &visit) const;

  /// By local coarse node. Those of the prolongation come first.
  std::vector<unsigned int> global_columns;

private:
  /// A part of the row of P for one unknown.
  struct Share {
    unsigned int column;
    std::array<float, 4> weights;
  };
  std::vector<Share> row_of_owned(unsigned int unknown) const;
  void fetch_ghost_rows(const Partition &reach);

  /// B P for the springs of one block.
  std::vector<Prolongation::Block> coarsen(const std::vector<CouplingSprings::Column> &columns,
                                           std::vector<unsigned int> &places) const;

  const NodeSlots &nodes;
  const Prolongation &prolongation;
  const SparseMatrix &matrix;
  const CouplingSprings &springs;

  // By coarse node, the owned nodes that follow it.
  std::vector<std::vector<std::pair<unsigned int, const Prolongation::Block *>>> followers;

  std::vector<std::vector<Share>> coupled_rows; // by unknown of the couplings' reach
};

} // namespace tertium
