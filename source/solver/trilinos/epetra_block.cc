#include "solver/trilinos/epetra_block.h"

#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>

#include <numeric>

namespace tertium {

EpetraBlock::EpetraBlock(const SystemLayout &layout, const SparseMatrix &parent, Range rows)
    : rows(rows), layout(layout), parent(parent) {
  std::vector<unsigned int> row_list(rows.size());
  std::iota(row_list.begin(), row_list.end(), rows.begin);
  const std::vector<int> numbers = number_consecutively(parent.partition, row_list);

  // A ghost node that no owned row touches stays out: ML expects every column to be used.
  std::vector<bool> used(numbers.size());
  std::vector<int> lengths(rows.size() + 1);
  for (unsigned int row = rows.begin; row < rows.end; ++row)
    for (int entry = parent.row_starts[row]; entry < parent.row_starts[row + 1]; ++entry)
      if (const int column = parent.columns[entry]; numbers[column] >= 0) {
        used[column] = true;
        ++lengths[row - rows.begin];
      }
  std::vector<int> global_columns;
  for (unsigned int column = 0; column < numbers.size(); ++column) {
    local_columns.push_back(used[column] ? static_cast<int>(global_columns.size()) : -1);
    if (used[column])
      global_columns.push_back(numbers[column]);
  }

  const Epetra_MpiComm communicator(parent.communicator());
  const Epetra_Map row_map(-1, static_cast<int>(rows.size()), 0, communicator);
  const Epetra_Map column_map(-1, static_cast<int>(global_columns.size()), global_columns.data(), 0,
                              communicator);
  Epetra_CrsGraph graph(Copy, row_map, column_map, lengths.data(), true);
  std::vector<int> columns;
  for (unsigned int row = rows.begin; row < rows.end; ++row) {
    columns.clear();
    for (int entry = parent.row_starts[row]; entry < parent.row_starts[row + 1]; ++entry)
      if (const int column = local_columns[parent.columns[entry]]; column >= 0)
        columns.push_back(column);
    graph.InsertMyIndices(static_cast<int>(row - rows.begin), static_cast<int>(columns.size()),
                          columns.data());
  }
  graph.FillComplete();
  graph.OptimizeStorage();
  matrix = std::make_unique<Epetra_CrsMatrix>(Copy, graph);
  matrix->FillComplete(true);
}

void EpetraBlock::update() {
  int *row_starts = nullptr;
  int *columns = nullptr;
  double *value = nullptr;
  matrix->ExtractCrsDataPointers(row_starts, columns, value);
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
