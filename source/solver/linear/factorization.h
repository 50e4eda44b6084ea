#pragma once

#include <tertium/base/errors.h>

#include <mpi.h>

#include <limits>
#include <memory>
#include <vector>

namespace tertium {

/// Thrown on all ranks of a factorization, unlike std::bad_alloc.
struct FactorsTooLarge : RunError {
  FactorsTooLarge()
      : RunError("The direct solver's factors do not fit in memory. Use more nodes, or a coarser "
                 "mesh.") {}
};

/// The entries of a matrix, with the METIS order in which to eliminate it. A symmetric one has its
/// lower triangle only.
struct FactorPattern {
  /// The ranks hold consecutive runs of rows, this one @p n_rows. Any rank may give an entry,
  /// with global indices from 0, and repeated ones add up. Throws FactorsTooLarge if rank 0 would
  /// need more than its @p max_bytes to order them.
  FactorPattern(MPI_Comm communicator, int n_rows, std::vector<int> rows, std::vector<int> columns,
                bool is_symmetric, double max_bytes = std::numeric_limits<double>::infinity());

  /// Whether this rank has given the same entries.
  bool has_entries(const std::vector<int> &other_rows, const std::vector<int> &other_columns) const;

  MPI_Comm communicator;
  bool is_symmetric;
  std::vector<int> rows, columns, order; ///< Counting from 1; the order is on rank 0.
  std::vector<int> starts;               ///< Of the ranks' rows, and then their end.
};

/// LDLᵀ or LU by MUMPS, analysed once. Amesos_Mumps fixes MUMPS to LU in double precision, so this
/// calls the same library directly.
class Factorization {
public:
  /// @p pattern must outlive the result.
  static std::unique_ptr<Factorization> make(FactorPattern &pattern, bool single_precision);
  virtual ~Factorization() = default;

  /// False if the matrix is singular. Throws FactorsTooLarge, or RunError for another failure.
  virtual bool factorize(const std::vector<double> &values) = 0;

  /// Overwrites this rank's rows of the right-hand side with the solution.
  virtual void solve(std::vector<double> &values) = 0;

  /// Whether the ranks of each machine together need no more than the @p max_bytes that they pass.
  /// Collective.
  virtual bool fits_in(double max_bytes) const = 0;

  int negative_pivots = 0; ///< Always 0 for LU.

  // The estimates of the analysis, over all ranks.
  double operations = 0;
  double factor_entries = 0;
};

} // namespace tertium
