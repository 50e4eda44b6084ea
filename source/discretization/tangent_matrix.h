#pragma once

#include "discretization/cell_kernel.h"

namespace tertium {

/// The coupled tangent, with the place of every cell's entries worked out once.
class TangentMatrix {
public:
  explicit TangentMatrix(const Space &space);

  const SparseMatrix &matrix() const { return *storage; }

  void clear();

  /// Adds the owned rows of the tangent that @p kernel has integrated for this cell.
  void add_cell(unsigned int cell_index, const CellKernel &kernel);

  /// Adds to one entry if this rank owns the row.
  void add(unsigned int row, unsigned int column, double value);

private:
  bool couples(unsigned int row_field, unsigned int column_field) const;
  unsigned int field_count(const Cell &cell) const;

  /// Where in #offsets the column nodes of this row node and pair of fields begin.
  std::size_t offset_index(unsigned int cell_index, unsigned int row_node, unsigned int row_field,
                           unsigned int column_field) const;

  using Incidence = std::vector<std::pair<unsigned int, unsigned int>>; // cell and its node
  void add_rows(unsigned int field, const Node &node, const Incidence &incidence,
                std::vector<int> &row_starts, std::vector<int> &columns,
                std::vector<std::uint16_t> &place_in_row);

  const Space &space;
  std::unique_ptr<SparseMatrix> storage;
  std::vector<std::size_t> first_offsets;
  std::vector<std::uint16_t> offsets; // from the start of the row
};

} // namespace tertium
