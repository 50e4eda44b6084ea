#pragma once

#include "base/parallel/collective.h"
#include "solver/linear/factorization.h"
#include "solver/linear/tangent.h"
#include "solver/system_layout.h"

#include <optional>

namespace tertium {

/// Restricted additive Schwarz on a set of unknowns: each rank factorizes the owned and ghost ones
/// that it has, and keeps the owned part of the solution. Every call is collective.
class ZoneSolver {
public:
  /// @p unknowns are rising local indices.
  ZoneSolver(const SystemLayout &layout, const SparseMatrix &matrix,
             const std::vector<unsigned int> &unknowns);

  /// Takes up the present values. False if the zone is singular.
  bool update();

  /// Adds the solution for @p defect, of which only the owned entries in the zone matter.
  void correct(const Vector &defect, Vector &x);

  bool exists() const { return has_unknowns; }

  bool is_indefinite = false;

private:
  bool keeps(int row, int column) const { return column >= 0 && (column <= row || !is_symmetric); }

  /// Agrees with the owners of the ghost rows on the entries that each update() sends.
  void order_ghost_rows(std::vector<int> &rows, std::vector<int> &columns);

  const SparseMatrix &matrix;
  const bool is_symmetric;
  std::vector<int> numbers;          // by local index
  std::vector<unsigned int> entries; // the owned ones first
  std::size_t n_owned = 0;
  bool has_unknowns = false; // on any rank
  std::vector<int> own_positions;
  Mail<int> ordered_positions;
  std::vector<double> values, work;
  std::optional<FactorPattern> pattern;
  std::unique_ptr<Factorization> factors;
};

} // namespace tertium
