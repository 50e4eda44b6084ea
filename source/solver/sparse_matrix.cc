#include "solver/sparse_matrix.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>

#include <algorithm>
#include <array>

namespace tertium {

SparseMatrix::SparseMatrix(const Partition &partition, const std::vector<int> &starts,
                           std::vector<int> pattern)
    : partition(partition) {
  const int n_rows = static_cast<int>(partition->locally_owned_size());
  std::vector<int> global_indices(n_rows + partition->n_ghost_indices());
  for (unsigned int local = 0; local < global_indices.size(); ++local)
    global_indices[local] = static_cast<int>(partition->local_to_global(local));
  const Epetra_MpiComm epetra_communicator(communicator());
  const Epetra_Map row_map(-1, n_rows, 0, epetra_communicator);
  const Epetra_Map column_map(-1, static_cast<int>(global_indices.size()), global_indices.data(), 0,
                              epetra_communicator);

  std::vector<int> lengths(n_rows + 1);
  for (int row = 0; row < n_rows; ++row)
    lengths[row] = starts[row + 1] - starts[row];
  Epetra_CrsGraph graph(Copy, row_map, column_map, lengths.data(), true);
  for (int row = 0; row < n_rows; ++row)
    graph.InsertMyIndices(row, lengths[row], pattern.data() + starts[row]);
  std::vector<int>().swap(pattern);
  graph.FillComplete();
  graph.OptimizeStorage();
  matrix = std::make_unique<Epetra_CrsMatrix>(Copy, graph);
  matrix->FillComplete(true);
  matrix->ExtractCrsDataPointers(row_starts, columns, values);

  const auto equals_next = [this](int row) {
    return std::equal(columns + row_starts[row], columns + row_starts[row + 1],
                      columns + row_starts[row + 1], columns + row_starts[row + 2]);
  };
  for (int row = 0; row < n_rows; ++row) {
    diagonal_positions.push_back(position(row, row));
    starts_triple.push_back(row + 2 < n_rows && equals_next(row) && equals_next(row + 1));
  }
}

SparseMatrix::~SparseMatrix() = default;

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

int SparseMatrix::position(unsigned int row, unsigned int column) const {
  return static_cast<int>(std::lower_bound(columns + row_starts[row], columns + row_starts[row + 1],
                                           static_cast<int>(column)) -
                          columns);
}

} // namespace tertium
