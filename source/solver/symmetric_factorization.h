#pragma once

#include <mpi.h>

#include <memory>
#include <vector>

namespace tertium {

/// LDLᵀ by MUMPS in a METIS order, which is computed once. Amesos_Mumps fixes MUMPS to LU and
/// its own ordering, so this calls the same library directly.
class SymmetricFactorization {
public:
  /// The ranks hold consecutive runs of rows, this one @p n_rows. Each entry of one triangle is
  /// given on one rank, with global indices from 0.
  SymmetricFactorization(MPI_Comm communicator, int n_rows, std::vector<int> rows,
                         std::vector<int> columns);
  ~SymmetricFactorization();
  SymmetricFactorization(const SymmetricFactorization &) = delete;
  SymmetricFactorization &operator=(const SymmetricFactorization &) = delete;

  /// False if the matrix is singular. Throws std::bad_alloc on all ranks if memory runs out.
  bool factorize(std::vector<double> &values);

  /// Overwrites this rank's rows of the right-hand side with the solution.
  void solve(std::vector<double> &values);

  int negative_pivots() const;

  /// The estimates of the analysis, over all ranks.
  double operations() const;
  double factor_entries() const;
  double bytes() const;

private:
  struct Mumps;
  std::unique_ptr<Mumps> mumps;
};

} // namespace tertium
