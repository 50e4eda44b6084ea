#pragma once

#include "discretization/assembly/cell_kernel.h"
#include "discretization/constraints/condenser.h"

namespace tertium {

/// The coupled tangent, with the place of every cell's entries worked out once.
class TangentMatrix {
public:
  /// Collective.
  TangentMatrix(const Space &space, const Constraints &constraints,
                const std::shared_ptr<const Couplings> &couplings);

  const Tangent &matrix() const { return *tangent; }

  void clear();

  /// Adds the owned rows of the tangent that @p kernel has integrated for this cell.
  void add_cell(unsigned int cell_index, const CellKernel &kernel);

  /// Adds to one entry, if this rank owns the row and the two fields are coupled.
  void add(unsigned int row, unsigned int column, double value);

  /// Goes over to the reduced variables of the ties, once all is added. Collective.
  void condense();

private:
  using Offset = std::uint16_t;

  /// Where in #offsets the column nodes of this row node and pair of fields begin.
  std::size_t offset_index(unsigned int cell_index, unsigned int row_node, Field row_field,
                           Field column_field) const;

  using Incidence = std::vector<std::pair<unsigned int, unsigned int>>; // cell and its node
  void add_rows(Field field, const Node &node, const Incidence &incidence,
                std::vector<int> &row_starts, std::vector<int> &columns,
                std::vector<Offset> &place_in_row);

  const Space &space;
  const TiePattern &tied;
  std::optional<Tangent> tangent;
  std::optional<Condenser> condenser;
  std::vector<std::size_t> first_offsets;
  std::vector<Offset> offsets; // from the start of the row
};

} // namespace tertium
