#pragma once

#include "solver/nonlinear_system.h"

#include <Epetra_CrsMatrix.h>

namespace tertium {

/// A copy of a diagonal block of the tangent, in which prescribed unknowns keep their diagonal
/// only.
class EpetraBlock {
public:
  EpetraBlock(const SystemLayout &layout, const SparseMatrix &parent, Range rows);

  /// Copies the parent's present values.
  void update();

  Epetra_CrsMatrix &epetra() const { return *matrix; }

  const Range rows;

private:
  const SystemLayout &layout;
  const SparseMatrix &parent;
  std::vector<int> local_columns; // by the parent's; −1 for those left out
  std::unique_ptr<Epetra_CrsMatrix> matrix;
};

} // namespace tertium
