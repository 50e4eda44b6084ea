#include "solver/linear/sparse_matrix.h"

#include "base/packs.h"

#include <algorithm>

namespace tertium {
namespace {

/// Three rows with the same @p columns.
TERTIUM_VECTORIZED void multiply_triple(const double *values, const int *columns,
                                        std::size_t length, const double *x, double *product) {
  Pack sums[3] = {};
  std::size_t entry = 0;
  for (; entry + lanes <= length; entry += lanes) {
    const Pack known{x[columns[entry]], x[columns[entry + 1]], x[columns[entry + 2]],
                     x[columns[entry + 3]]};
    for (std::size_t k = 0; k < 3; ++k)
      sums[k] += pack_at(values + k * length + entry) * known;
  }
  for (std::size_t k = 0; k < 3; ++k) {
    double sum = (sums[k][0] + sums[k][1]) + (sums[k][2] + sums[k][3]);
    for (std::size_t rest = entry; rest < length; ++rest)
      sum += values[k * length + rest] * x[columns[rest]];
    product[k] = sum;
  }
}

} // namespace

SparseMatrix::SparseMatrix(Partition partition, std::vector<int> starts, std::vector<int> pattern)
    : partition(std::move(partition)), row_starts(std::move(starts)), columns(std::move(pattern)),
      values(columns.size()) {
  const int n_rows = static_cast<int>(rows().size());
  const auto start_of = [this](int row) { return columns.begin() + row_starts[row]; };
  const auto equals_next = [&](int row) {
    return std::equal(start_of(row), start_of(row + 1), start_of(row + 1), start_of(row + 2));
  };
  for (int row = 0; row < n_rows; ++row) {
    diagonal_positions.push_back(position(row, row));
    starts_triple.push_back(row + 2 < n_rows && equals_next(row) && equals_next(row + 1));
  }
}

void SparseMatrix::multiply_rows(Range rows, const double *x, double *product) const {
  for (unsigned int row = rows.begin; row < rows.end; ++row)
    if (row + 3 <= rows.end && starts_triple[row]) {
      multiply_triple(&values[row_starts[row]], &columns[row_starts[row]],
                      row_starts[row + 1] - row_starts[row], x, product + row);
      row += 2;
    } else {
      product[row] = row_product(row, x);
    }
}

void SparseMatrix::multiply(Range rows, const Vector &x, Vector &product) const {
  multiply_rows(rows, WithGhosts(x).values(), product.begin());
}

void SparseMatrix::find_defect(Range rows, const double *right_side, const double *x,
                               double *defect) const {
  multiply_rows(rows, x, defect);
  for (unsigned int row = rows.begin; row < rows.end; ++row)
    defect[row] = right_side[row] - defect[row];
}

int SparseMatrix::position_from(unsigned int row, unsigned int column) const {
  const int *first = columns.data();
  return static_cast<int>(std::lower_bound(first + row_starts[row], first + row_starts[row + 1],
                                           static_cast<int>(column)) -
                          first);
}

int SparseMatrix::position(unsigned int row, unsigned int column) const {
  const int found = position_from(row, column);
  return found < row_starts[row + 1] && columns[found] == static_cast<int>(column) ? found : -1;
}

} // namespace tertium
