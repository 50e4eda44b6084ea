#pragma once

#include "solver/nonlinear_system.h"

class Epetra_CrsMatrix;

namespace tertium {

/// Numbers the owned entries @p rows from 0 on across all ranks. Returns the number for each owned
/// and ghost entry, or −1.
std::vector<int> number_consecutively(const Partition &partition,
                                      const std::vector<unsigned int> &rows);

/// A copy of a diagonal block of the tangent, in which prescribed unknowns keep their diagonal
/// only.
class Submatrix {
public:
  Submatrix(const SystemLayout &layout, const SparseMatrix &parent, Range rows);

  /// Copies the parent's present values.
  void update();

  Epetra_CrsMatrix &epetra() const { return matrix->epetra(); }

  const Range rows;

private:
  const SystemLayout &layout;
  const SparseMatrix &parent;
  std::vector<int> local_columns; // by the parent's; −1 for those left out
  std::unique_ptr<SparseMatrix> matrix;
};

} // namespace tertium
