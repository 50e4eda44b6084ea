#include "discretization/assembly/tangent_matrix.h"

#include "base/parallel/collective.h"

#include <algorithm>

namespace tertium {
namespace {

/// Adds each node's entries of neighbouring columns at its place in a row.
template <std::size_t n_columns, typename Offset>
void scatter(const std::array<const double *, n_columns> &entries, const Offset *places,
             unsigned int n_nodes, double *row) {
  for (unsigned int node = 0; node < n_nodes; ++node)
    for (std::size_t c = 0; c < n_columns; ++c)
      row[places[node] + c] += entries[c][node];
}

} // namespace

std::size_t TangentMatrix::offset_index(unsigned int cell_index, unsigned int row_node,
                                        Field row_field, Field column_field) const {
  const Cell &cell = space.cells[cell_index];
  const std::size_t fields = space.fields_of(cell).size();
  const auto place = [fields](Field field) { return std::min<std::size_t>(field, fields - 1); };
  return first_offsets[cell_index] +
         ((row_node * fields + place(row_field)) * fields + place(column_field)) * cell.n_nodes();
}

TangentMatrix::TangentMatrix(const Space &space, const Constraints &constraints,
                             const std::shared_ptr<const Couplings> &couplings)
    : space(space), tied(constraints.pattern) {
  std::vector<int> row_starts{0};
  std::vector<int> columns;
  collectively(space.communicator, [&] {
    std::vector<Incidence> incidences(space.nodes.size());
    std::size_t total = 0;
    for (unsigned int index = 0; index < space.cells.size(); ++index) {
      const Cell &cell = space.cells[index];
      first_offsets.push_back(total);
      const std::size_t side = space.fields_of(cell).size() * cell.n_nodes();
      total += side * side;
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        incidences[space.cell_nodes[cell.first_node + a]].emplace_back(index, a);
    }
    offsets.resize(total);

    std::vector<Offset> place_in_row(space.partition->locally_owned_size() +
                                     space.partition->n_ghost_indices());
    for (const Field field : all_fields) {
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
  tangent.emplace(SparseMatrix(space.partition, std::move(row_starts), std::move(columns)),
                  couplings);
  if (constraints.ties.exist)
    condenser.emplace(constraints, tangent->stored);
}

void TangentMatrix::add_rows(Field field, const Node &node, const Incidence &incidence,
                             std::vector<int> &row_starts, std::vector<int> &columns,
                             std::vector<Offset> &place_in_row) {
  const auto for_each_column_node = [&](const auto &visit) {
    for (const auto &[index, a] : incidence) {
      const Cell &cell = space.cells[index];
      const auto fields = space.fields_of(cell);
      for (const Field other : fields)
        if (space.couples(field, other) && std::count(fields.begin(), fields.end(), field) > 0) {
          Offset *cell_offsets = &offsets[offset_index(index, a, field, other)];
          for (unsigned int b = 0; b < cell.n_nodes(); ++b)
            visit(space.node(cell, b).dofs[other], other, cell_offsets[b]);
        }
    }
  };

  std::vector<std::pair<unsigned int, unsigned int>> runs;
  const auto add_run = [&](unsigned int dof, Field other) {
    if (std::exchange(place_in_row[dof], 1) == 0)
      runs.emplace_back(dof, space.field_width(other));
  };
  add_run(node.dofs[field], field);
  for_each_column_node([&](unsigned int dof, Field other, Offset &) { add_run(dof, other); });
  if (const auto more = tied.columns.find(space.partition->local_to_global(node.dofs[field]));
      more != tied.columns.end())
    for (const GlobalDof block : more->second)
      add_run(space.partition->global_to_local(block), space.field_of(space.component_of(block)));
  std::sort(runs.begin(), runs.end());
  std::vector<int> row;
  for (const auto &[dof, width] : runs) {
    place_in_row[dof] = row.size();
    for (unsigned int c = 0; c < width; ++c)
      row.push_back(static_cast<int>(dof + c));
  }
  for_each_column_node(
      [&](unsigned int dof, Field, Offset &offset) { offset = place_in_row[dof]; });
  for (const auto &run : runs)
    place_in_row[run.first] = 0;

  for (unsigned int c = 0; c < space.field_width(field); ++c) {
    if (columns.size() + row.size() > std::numeric_limits<int>::max())
      throw RunError("The matrix has more than 2^31 entries on one rank. Use more ranks.");
    columns.insert(columns.end(), row.begin(), row.end());
    row_starts.push_back(static_cast<int>(columns.size()));
  }
}

void TangentMatrix::clear() {
  std::fill(tangent->stored.values.begin(), tangent->stored.values.end(), 0.0);
}

void TangentMatrix::add_cell(unsigned int cell_index, const CellKernel &kernel) {
  const Cell &cell = space.cells[cell_index];
  const unsigned int n_nodes = cell.n_nodes();
  const auto fields = space.fields_of(cell);
  const int *starts = tangent->stored.row_starts.data();
  double *values = tangent->stored.values.data();
  for (unsigned int a = 0; a < n_nodes; ++a)
    for (const Field field : fields) {
      const unsigned int first_row = space.node(cell, a).dofs[field];
      if (!space.owns(first_row) || (field == temperature_field && !space.model.thermal))
        continue;

      // The node that leads a whole coupled face may have a row too long for its offsets.
      const bool has_offsets =
          starts[first_row + 1] - starts[first_row] <= std::numeric_limits<Offset>::max();
      const unsigned int first_component = space.first_component(field);
      const unsigned int n_rows = space.field_width(field);
      for (const Field other : fields) {
        if (!space.couples(field, other))
          continue;
        const Offset *places = &offsets[offset_index(cell_index, a, field, other)];
        const unsigned int first_column = space.first_component(other);
        const unsigned int n_columns = space.field_width(other);
        for (unsigned int r = 0; r < n_rows; ++r) {
          double *row = values + starts[first_row + r];
          const auto entries = [&](unsigned int c) {
            return kernel.tangent(first_component + r, first_column + c, a);
          };
          if (has_offsets && n_columns == 3)
            scatter(std::array{entries(0), entries(1), entries(2)}, places, n_nodes, row);
          else if (has_offsets)
            for (unsigned int c = 0; c < n_columns; ++c)
              scatter(std::array{entries(c)}, places, n_nodes, row + c);
          else
            for (unsigned int c = 0; c < n_columns; ++c)
              for (unsigned int b = 0; b < n_nodes; ++b)
                add(first_row + r, space.node(cell, b).dofs[other] + c, entries(c)[b]);
        }
      }
    }
}

void TangentMatrix::add(unsigned int row, unsigned int column, double value) {
  if (const int position = space.owns(row) ? tangent->stored.position(row, column) : -1;
      position >= 0)
    tangent->stored.values[position] += value;
}

void TangentMatrix::condense() {
  if (condenser)
    condenser->condense();
  tangent->finish(space.owned_ranges[displacement_field]);
}

} // namespace tertium
