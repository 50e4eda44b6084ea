#pragma once

#include "solver/linear/tangent.h"
#include "solver/system_layout.h"

#include <Epetra_CrsMatrix.h>

namespace tertium {

/// A copy of a diagonal block of the tangent, in which prescribed unknowns keep their diagonal
/// only.
class EpetraBlock {
public:
  EpetraBlock(const SystemLayout &layout, const Tangent &tangent, Range rows);

  /// Takes up the present values. Where there are couplings, that makes a new epetra(). Collective.
  void update();

  Epetra_CrsMatrix &epetra() const { return whole ? *whole : *matrix; }

  const Range rows;

private:
  void copy_stored();
  void add_couplings();

  const SystemLayout &layout;
  const Couplings &couplings;
  const SparseMatrix &parent;
  std::vector<int> local_columns;           // by the parent's; −1 for those left out
  std::unique_ptr<Epetra_CrsMatrix> matrix; // the stored entries
  std::unique_ptr<Epetra_CrsMatrix> whole;  // with those of the couplings, if there are any
};

} // namespace tertium
