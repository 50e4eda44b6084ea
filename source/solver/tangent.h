#pragma once

#include "solver/tied_cell.h"

namespace tertium {

/// The derivative of the reduced residual: GᵀAG, where A is stored and G has the ties of the cells.
class Tangent {
public:
  explicit Tangent(SparseMatrix matrix, std::vector<TiedCell> cells = {});

  /// Must follow each change of the stored values. Collective.
  void finish();

  /// Counts those calls.
  std::size_t revision() const { return n_finished; }

  /// Of an owned row.
  double diagonal(unsigned int row) const {
    return stored.diagonal(row) + (has_cells ? tied_diagonal.local_element(row) : 0);
  }

  /// The stored one, unless the cells alone hold the unknown, as that of a part that moves as one.
  double solid_diagonal(unsigned int row) const {
    return std::abs(stored.diagonal(row)) < roundoff ? diagonal(row) : stored.diagonal(row);
  }

  /// Sets those @p rows of @p product, which include all displacements. Collective.
  void multiply(Range rows, const Vector &y, Vector &product) const;

  /// G y, in a vector that lasts until the next call. Collective.
  const Vector &with_cells_moved(const Vector &y) const;

  /// Multiplies by Gᵀ. Collective.
  void pass_on(Vector &forces) const;

  SparseMatrix stored;
  const std::vector<TiedCell> cells;
  const bool has_cells; ///< On any rank.

private:
  std::size_t n_finished = 0;
  Vector tied_diagonal;
  double roundoff = 0; // in the stored diagonal
  mutable Vector moved;
};

} // namespace tertium
