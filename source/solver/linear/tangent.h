#pragma once

#include "solver/linear/couplings.h"
#include "solver/linear/sparse_matrix.h"

namespace tertium {

/// The derivative of the reduced residual: a matrix whose pattern never changes, plus Couplings.
class Tangent {
public:
  explicit Tangent(SparseMatrix matrix)
      : stored(std::move(matrix)), couplings(std::make_shared<Couplings>(stored.partition)) {}
  Tangent(SparseMatrix matrix, std::shared_ptr<const Couplings> couplings)
      : stored(std::move(matrix)), couplings(std::move(couplings)) {}

  /// Must follow each change of the values. The @p displacements are those rows. Collective.
  void finish(Range displacements);

  /// Counts those calls.
  std::size_t revision() const { return n_finished; }

  /// Of an owned row.
  double diagonal(unsigned int row) const {
    return stored.diagonal(row) + (couplings->exist() ? coupled_diagonal.local_element(row) : 0);
  }

  /// The stored one of a displacement, unless only couplings hold it, as in a part that moves as
  /// one.
  double solid_diagonal(unsigned int row) const {
    return std::abs(stored.diagonal(row)) < roundoff ? diagonal(row) : stored.diagonal(row);
  }

  /// Sets those @p rows of @p product. Collective.
  void multiply(Range rows, const Vector &y, Vector &product) const {
    stored.multiply(rows, y, product);
    couplings->add_product(rows, y, product);
  }

  SparseMatrix stored;
  const std::shared_ptr<const Couplings> couplings;

private:
  std::size_t n_finished = 0;
  Vector coupled_diagonal;
  double roundoff = 0; // in the stored diagonal
};

} // namespace tertium
