#pragma once

#include "solver/vector.h"

namespace tertium {

/// A rank's rows in compressed form. Its column indices are the local ones of a Vector.
class SparseMatrix {
public:
  /// Row r has the sorted local columns from row_starts[r] to row_starts[r + 1].
  SparseMatrix(Partition partition, std::vector<int> row_starts, std::vector<int> columns);

  /// One row times the owned and ghost entries @p x.
  double row_product(unsigned int row, const double *x) const {
    return product_of(row_starts[row], row_starts[row + 1], x);
  }

  /// The same for the entries of a row from @p entry to @p end.
  double product_of(int entry, int end, const double *x) const {
    // Separate sums let the additions overlap.
    double sums[4] = {};
    for (; entry + 4 <= end; entry += 4)
      for (int lane = 0; lane < 4; ++lane)
        sums[lane] += values[entry + lane] * x[columns[entry + lane]];
    for (; entry < end; ++entry)
      sums[0] += values[entry] * x[columns[entry]];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }

  /// Sets those @p rows of @p product. Updates the ghost entries of @p x.
  void multiply(Range rows, const Vector &x, Vector &product) const;

  /// Sets those @p rows of @p defect, from the owned and ghost entries @p x.
  void find_defect(Range rows, const double *right_side, const double *x, double *defect) const;

  /// The index into #values of the first entry of a row that is not before @p column.
  int position_from(unsigned int row, unsigned int column) const;

  /// The index into #values of an entry; −1 if there is none.
  int position(unsigned int row, unsigned int column) const;

  double diagonal(unsigned int row) const { return values[diagonal_positions[row]]; }
  Range rows() const { return {0, partition->locally_owned_size()}; }
  MPI_Comm communicator() const { return partition->get_mpi_communicator(); }

  Partition partition;
  std::vector<int> row_starts, columns;
  std::vector<double> values;

private:
  void multiply_rows(Range rows, const double *x, double *product) const;

  std::vector<int> diagonal_positions;

  // Three rows with the same columns, as at a node, are multiplied in one pass.
  std::vector<bool> starts_triple;
};

} // namespace tertium
