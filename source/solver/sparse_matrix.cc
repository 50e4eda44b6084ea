#include "solver/sparse_matrix.h"

#include <algorithm>
#include <array>

namespace tertium {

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

void SparseMatrix::multiply(Range rows, const Vector &x, Vector &product) const {
  x.update_ghost_values();
  const double *known = x.begin();
  for (unsigned int row = rows.begin; row < rows.end; ++row) {
    if (row + 3 > rows.end || !starts_triple[row]) {
      product.local_element(row) = row_product(row, known);
      continue;
    }
    const int first = row_starts[row];
    const int length = row_starts[row + 1] - first;
    std::array<double, 3> sums{};
    for (int entry = first; entry < first + length; ++entry) {
      const double factor = known[columns[entry]];
      for (int k = 0; k < 3; ++k)
        sums[k] += values[entry + k * length] * factor;
    }
    std::copy(sums.begin(), sums.end(), product.begin() + row);
    row += 2;
  }
  x.zero_out_ghost_values();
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
