#include "solver/submatrix.h"

#include <numeric>

namespace tertium {

std::vector<int> number_consecutively(const Partition &partition,
                                      const std::vector<unsigned int> &rows) {
  const int count = static_cast<int>(rows.size());
  int end = 0;
  MPI_Scan(&count, &end, 1, MPI_INT, MPI_SUM, partition->get_mpi_communicator());
  Vector numbers(partition);
  numbers = -1;
  for (int k = 0; k < count; ++k)
    numbers.local_element(rows[k]) = end - count + k;
  numbers.update_ghost_values();
  return {numbers.begin(), numbers.end() + partition->n_ghost_indices()};
}

Submatrix::Submatrix(const SystemLayout &layout, const SparseMatrix &parent, Range rows)
    : rows(rows), layout(layout), parent(parent) {
  std::vector<unsigned int> row_list(rows.size());
  std::iota(row_list.begin(), row_list.end(), rows.begin);
  const std::vector<int> numbers = number_consecutively(parent.partition, row_list);
  const unsigned int size = dealii::Utilities::MPI::sum(rows.size(), parent.communicator());
  dealii::IndexSet owned(size);
  dealii::IndexSet ghosts(size);
  if (rows.size() > 0)
    owned.add_range(numbers[rows.begin], numbers[rows.begin] + rows.size());

  // A ghost node that no owned row touches stays out: ML expects every column to be used.
  std::vector<bool> used(numbers.size());
  for (unsigned int row = rows.begin; row < rows.end; ++row)
    for (int entry = parent.row_starts[row]; entry < parent.row_starts[row + 1]; ++entry)
      used[parent.columns[entry]] = true;
  int next = 0;
  for (unsigned int column = 0; column < numbers.size(); ++column) {
    const bool is_kept = used[column] && numbers[column] >= 0;
    local_columns.push_back(is_kept ? next++ : -1);
    if (is_kept && !rows.contains(column))
      ghosts.add_index(numbers[column]);
  }

  std::vector<int> row_starts{0};
  std::vector<int> columns;
  for (unsigned int row = rows.begin; row < rows.end; ++row) {
    for (int entry = parent.row_starts[row]; entry < parent.row_starts[row + 1]; ++entry)
      if (const int column = local_columns[parent.columns[entry]]; column >= 0)
        columns.push_back(column);
    row_starts.push_back(static_cast<int>(columns.size()));
  }
  matrix = std::make_unique<SparseMatrix>(
      std::make_shared<dealii::Utilities::MPI::Partitioner>(owned, ghosts, parent.communicator()),
      row_starts, std::move(columns));
}

void Submatrix::update() {
  double *value = matrix->values;
  for (unsigned int row = rows.begin; row < rows.end; ++row) {
    const bool is_free = !layout.prescribed[row];
    const double diagonal = parent.diagonal(row) != 0 ? std::abs(parent.diagonal(row)) : 1;
    for (int entry = parent.row_starts[row]; entry < parent.row_starts[row + 1]; ++entry) {
      const unsigned int column = parent.columns[entry];
      if (local_columns[column] < 0)
        continue;
      if (is_free)
        *value++ = layout.prescribed[column] ? 0 : parent.values[entry];
      else
        *value++ = column == row ? diagonal : 0;
    }
  }
}

} // namespace tertium
