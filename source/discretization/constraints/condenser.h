#pragma once

#include "base/collective.h"
#include "discretization/constraints/constraints.h"

namespace tertium {

/// Turns a tangent K into TᵀKT in place, for the T of the Ties. Every call is collective.
class Condenser {
public:
  /// @p matrix must have the entries of the constraints' pattern.
  Condenser(const Constraints &constraints, SparseMatrix &matrix);

  void condense();

private:
  struct Addition {
    int from, to;
    double weight;
  };

  void plan_columns(const Constraints &constraints);
  void plan_rows(const Ties &ties);

  SparseMatrix &matrix;
  std::vector<Addition> column_additions;
  Mail<Ties::Link> sent_rows;
  Mail<int> received_positions; // −1 for an entry that is always zero
};

} // namespace tertium
