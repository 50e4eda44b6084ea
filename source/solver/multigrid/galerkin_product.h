#pragma once

#include "solver/multigrid/contact_springs.h"
#include "solver/multigrid/prolongation.h"

namespace tertium {

/// This rank's part of Pᵀ (A + BᵀB) P, with B from the softened springs. Its rows and columns are
/// the local coarse nodes.
class GalerkinProduct {
public:
  GalerkinProduct(const NodeSlots &nodes, const Prolongation &prolongation,
                  const SparseMatrix &matrix, const ContactSprings &springs);

  /// Three rows, each with a fourth entry that means nothing.
  using Block = std::array<std::array<double, 4>, 3>;

  using Visit = std::function<void(unsigned int row, const std::vector<unsigned int> &columns,
                                   const std::vector<Block> &by_column)>;

  /// Forms it row by row. The columns are the same each time.
  void for_each_row(const Visit &visit) const;

private:
  const NodeSlots &nodes;
  const Prolongation &prolongation;
  const SparseMatrix &matrix;
  const ContactSprings &springs;

  // By coarse node, the owned nodes that follow it.
  std::vector<std::vector<std::pair<unsigned int, const Prolongation::Block *>>> followers;
};

} // namespace tertium
