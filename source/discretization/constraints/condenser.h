#pragma once

#include "base/parallel/collective.h"
#include "discretization/constraints/constraints.h"
#include "solver/linear/sparse_matrix.h"

namespace tertium {

/// Turns a tangent K into TᵀKT in place, for the T of the ties. Every call is collective.
class Condenser {
public:
  /// @p matrix must have the entries of the constraints' pattern.
  Condenser(const Constraints &constraints, SparseMatrix &matrix);

  void condense();

private:
  using Terms = std::vector<std::pair<unsigned int, double>>;

  void plan_columns(const Constraints &constraints);
  void plan_rows(const Ties &ties);
  void condense_columns();
  void condense_rows();

  /// Calls @p add while #positions leads from the columns of @p row to its entries.
  template <typename Add>
  void with_row(unsigned int row, const Add &add);

  SparseMatrix &matrix;
  std::vector<int> positions; // by column; −1 for an entry that is always zero

  std::vector<Terms> leaders;          // by column
  std::vector<unsigned int> tied_rows; // those with a follower's column

  // The followers' rows that other ranks send are numbered on from the owned rows.
  std::map<unsigned int, Terms> followers; // by owned leader
  Mail<unsigned int> sent_rows;
  std::vector<std::size_t> received_starts{0};
  std::vector<int> received_columns;
};

} // namespace tertium
