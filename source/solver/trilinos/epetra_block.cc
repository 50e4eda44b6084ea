#include "solver/trilinos/epetra_block.h"

#include "solver/linear/coupling_entries.h"

#include <Epetra_FECrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>

#include <numeric>

namespace tertium {

EpetraBlock::EpetraBlock(const SystemLayout &layout, const Tangent &tangent, Range rows)
    : rows(rows), layout(layout), couplings(*tangent.couplings), parent(tangent.stored) {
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
  copy_stored();
  whole.reset();
  if (couplings.exist())
    add_couplings();
}

void EpetraBlock::add_couplings() {
  const Epetra_Map &map = matrix->RowMap();
  auto sum = std::make_unique<Epetra_FECrsMatrix>(Copy, map, matrix->MaxNumEntries());
  std::vector<int> columns(matrix->MaxNumEntries());
  std::vector<double> values(columns.size());
  Vector owned_numbers(layout.partition); // from 1, for the free unknowns of the block
  for (int k = 0; k < map.NumMyElements(); ++k) {
    int count = 0;
    matrix->ExtractGlobalRowCopy(map.GID(k), static_cast<int>(columns.size()), count, values.data(),
                                 columns.data());
    sum->InsertGlobalValues(map.GID(k), count, values.data(), columns.data());
    owned_numbers.local_element(rows.begin + k) =
        layout.prescribed[rows.begin + k] ? 0 : map.GID(k) + 1;
  }

  const Vector reached = ghosted_on(couplings.reach, owned_numbers);
  std::vector<int> numbers(reached.begin(), reached.end() + couplings.reach->n_ghost_indices());
  for (int &number : numbers)
    --number;
  const CouplingEntries coupled(couplings, numbers, false);
  values = coupled.values();
  for (std::size_t first = 0, last = 0; first < values.size(); first = last) {
    const unsigned int row = coupled.entries[first].first;
    for (columns.clear(); last < values.size() && coupled.entries[last].first == row; ++last)
      columns.push_back(numbers[coupled.entries[last].second]);
    sum->InsertGlobalValues(numbers[row], static_cast<int>(columns.size()), &values[first],
                            columns.data());
  }
  sum->GlobalAssemble();
  whole = std::move(sum);
}

void EpetraBlock::copy_stored() {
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
