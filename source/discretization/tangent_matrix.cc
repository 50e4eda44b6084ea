#include "discretization/tangent_matrix.h"

#include "base/collective.h"

#include <algorithm>

namespace tertium {

bool TangentMatrix::couples(unsigned int row_field, unsigned int column_field) const {
  if (row_field == column_field)
    return true;
  if (row_field != temperature_field && column_field != temperature_field)
    return true;
  return space.model.thermal && row_field != auxiliary_field && column_field != auxiliary_field;
}

unsigned int TangentMatrix::field_count(const Cell &cell) const {
  return cell.n_components > space.dimension + 1 ? 3 : 2;
}

std::size_t TangentMatrix::offset_index(unsigned int cell_index, unsigned int row_node,
                                        unsigned int row_field, unsigned int column_field) const {
  const Cell &cell = space.cells[cell_index];
  const std::size_t fields = field_count(cell);
  return first_offsets[cell_index] +
         ((row_node * fields + row_field) * fields + column_field) * cell.n_nodes();
}

TangentMatrix::TangentMatrix(const Space &space) : space(space) {
  std::vector<int> row_starts{0};
  std::vector<int> columns;
  collectively(space.communicator, [&] {
    std::vector<Incidence> incidences(space.nodes.size());
    std::size_t total = 0;
    for (unsigned int index = 0; index < space.cells.size(); ++index) {
      const Cell &cell = space.cells[index];
      first_offsets.push_back(total);
      const std::size_t side = std::size_t{field_count(cell)} * cell.n_nodes();
      total += side * side;
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        incidences[space.cell_nodes[cell.first_node + a]].emplace_back(index, a);
    }
    offsets.resize(total);

    std::vector<std::uint16_t> place_in_row(space.partition->locally_owned_size() +
                                            space.partition->n_ghost_indices());
    for (const NodeField field : {displacement_field, auxiliary_field, temperature_field}) {
      const Range range = space.owned_ranges[field];
      const unsigned int width = std::max(1U, space.field_width(field));
      std::vector<unsigned int> in_order(range.size() / width);
      for (unsigned int node = 0; node < space.nodes.size(); ++node)
        if (range.contains(space.nodes[node].dofs[field]))
          in_order[(space.nodes[node].dofs[field] - range.begin) / width] = node;
      for (const unsigned int node : in_order)
        add_rows(field, space.nodes[node], incidences[node], row_starts, columns, place_in_row);
    }
  });
  storage = std::make_unique<SparseMatrix>(space.partition, row_starts, std::move(columns));
}

void TangentMatrix::add_rows(unsigned int field, const Node &node, const Incidence &incidence,
                             std::vector<int> &row_starts, std::vector<int> &columns,
                             std::vector<std::uint16_t> &place_in_row) {
  const auto for_each_column_node = [&](const auto &visit) {
    for (const auto &[index, a] : incidence) {
      const Cell &cell = space.cells[index];
      for (unsigned int other = 0; other < field_count(cell) && field < field_count(cell); ++other)
        if (couples(field, other)) {
          std::uint16_t *cell_offsets = &offsets[offset_index(index, a, field, other)];
          for (unsigned int b = 0; b < cell.n_nodes(); ++b)
            visit(space.node(cell, b).dofs[other], other, cell_offsets[b]);
        }
    }
  };

  std::vector<std::pair<unsigned int, unsigned int>> runs;
  for_each_column_node([&](unsigned int dof, unsigned int other, std::uint16_t &) {
    if (std::exchange(place_in_row[dof], 1) == 0)
      runs.emplace_back(dof, space.field_width(other));
  });
  if (runs.empty())
    runs.emplace_back(node.dofs[field], space.field_width(field));
  std::sort(runs.begin(), runs.end());
  std::vector<int> row;
  for (const auto &[dof, width] : runs) {
    place_in_row[dof] = row.size();
    for (unsigned int c = 0; c < width; ++c)
      row.push_back(static_cast<int>(dof + c));
  }
  for_each_column_node(
      [&](unsigned int dof, unsigned int, std::uint16_t &offset) { offset = place_in_row[dof]; });
  for (const auto &run : runs)
    place_in_row[run.first] = 0;

  if (row.size() > std::numeric_limits<std::uint16_t>::max())
    throw RunError("A node is coupled to more than 65535 unknowns. Mend the mesh there.");
  for (unsigned int c = 0; c < space.field_width(field); ++c) {
    if (columns.size() + row.size() > std::numeric_limits<int>::max())
      throw RunError("The matrix has more than 2^31 entries on one rank. Use more ranks.");
    columns.insert(columns.end(), row.begin(), row.end());
    row_starts.push_back(static_cast<int>(columns.size()));
  }
}

void TangentMatrix::clear() {
  if (storage->rows().size() > 0)
    std::fill_n(storage->values, storage->row_starts[storage->rows().end], 0.0);
}

void TangentMatrix::add_cell(unsigned int cell_index, const CellKernel &kernel) {
  const Cell &cell = space.cells[cell_index];
  const unsigned int n_nodes = cell.n_nodes();
  const unsigned int fields = field_count(cell);
  const std::array<unsigned int, 3> first_component{0, space.dimension, space.dimension + 1};
  for (unsigned int a = 0; a < n_nodes; ++a)
    for (unsigned int field = 0; field < fields; ++field) {
      const unsigned int first_row = space.node(cell, a).dofs[field];
      if (!space.owns(first_row) || (field == temperature_field && !space.model.thermal))
        continue;
      for (unsigned int other = 0; other < fields; ++other) {
        if (!couples(field, other))
          continue;
        const std::uint16_t *places = &offsets[offset_index(cell_index, a, field, other)];
        for (unsigned int r = 0; r < space.field_width(field); ++r)
          for (unsigned int c = 0; c < space.field_width(other); ++c) {
            double *row = storage->values + storage->row_starts[first_row + r] + c;
            const double *entries =
                kernel.tangent(first_component[field] + r, first_component[other] + c, a);
            for (unsigned int b = 0; b < n_nodes; ++b)
              row[places[b]] += entries[b];
          }
      }
    }
}

void TangentMatrix::add(unsigned int row, unsigned int column, double value) {
  if (space.owns(row))
    storage->values[storage->position(row, column)] += value;
}

} // namespace tertium
