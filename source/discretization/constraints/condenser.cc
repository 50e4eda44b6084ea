#include "discretization/constraints/condenser.h"

namespace tertium {

Condenser::Condenser(const Constraints &constraints, SparseMatrix &matrix)
    : matrix(matrix), leaders(matrix.rows().size() + matrix.partition->n_ghost_indices()) {
  positions.assign(leaders.size() + 1, -1); // The last stands for the columns that are not here.
  plan_columns(constraints);
  plan_rows(constraints.ties);
}

void Condenser::plan_columns(const Constraints &constraints) {
  const Partition &partition = matrix.partition;
  for (unsigned int column = 0; column < leaders.size(); ++column)
    for (const auto &[leader, weight] : constraints.leaders_of(partition->local_to_global(column)))
      if (const unsigned int local = local_index(partition, leader); local != no_index)
        leaders[column].emplace_back(local, weight);
  for (unsigned int row = 0; row < matrix.rows().end; ++row)
    if (std::any_of(&matrix.columns[matrix.row_starts[row]],
                    matrix.columns.data() + matrix.row_starts[row + 1],
                    [&](int column) { return !leaders[column].empty(); }))
      tied_rows.push_back(row);
}

void Condenser::plan_rows(const Ties &ties) {
  struct Share {
    GlobalDof leader;
    unsigned int row; // among those sent to that rank
    double weight;
  };
  constexpr GlobalDof end_of_row = dealii::numbers::invalid_dof_index;
  const Partition &partition = matrix.partition;
  const Owners owners(partition);
  Mail<Share> shares;
  Mail<GlobalDof> columns;
  for (const auto &[follower, leader, weight] : ties.links) {
    if (matrix.rows().contains(leader)) {
      followers[leader].emplace_back(follower, weight);
      continue;
    }
    const unsigned int rank = owners.of(partition->local_to_global(leader));
    std::vector<unsigned int> &rows = sent_rows[rank];
    if (rows.empty() || rows.back() != follower) {
      rows.push_back(follower);
      for (int e = matrix.row_starts[follower]; e < matrix.row_starts[follower + 1]; ++e)
        columns[rank].push_back(partition->local_to_global(matrix.columns[e]));
      columns[rank].push_back(end_of_row);
    }
    shares[rank].push_back(
        {partition->local_to_global(leader), static_cast<unsigned int>(rows.size() - 1), weight});
  }

  const Mail<Share> delivered = exchange_items(matrix.communicator(), shares);
  for (const auto &[rank, its_columns] : exchange_items(matrix.communicator(), columns)) {
    const unsigned int first_row = matrix.rows().end + received_starts.size() - 1;
    for (const Share &share : delivered.at(rank))
      followers[partition->global_to_local(share.leader)].emplace_back(first_row + share.row,
                                                                       share.weight);
    for (const GlobalDof column : its_columns)
      if (column == end_of_row)
        received_starts.push_back(received_columns.size());
      else
        received_columns.push_back(static_cast<int>(
            std::min<std::size_t>(local_index(partition, column), leaders.size())));
  }
}

template <typename Add>
void Condenser::with_row(unsigned int row, const Add &add) {
  for (int entry = matrix.row_starts[row]; entry < matrix.row_starts[row + 1]; ++entry)
    positions[matrix.columns[entry]] = entry;
  add();
  for (int entry = matrix.row_starts[row]; entry < matrix.row_starts[row + 1]; ++entry)
    positions[matrix.columns[entry]] = -1;
}

void Condenser::condense() {
  condense_columns();
  condense_rows();
}

void Condenser::condense_columns() {
  std::vector<double> &values = matrix.values;
  for (const unsigned int row : tied_rows)
    with_row(row, [&] {
      for (int entry = matrix.row_starts[row]; entry < matrix.row_starts[row + 1]; ++entry)
        if (const double value = values[entry]; value != 0)
          for (const auto &[leader, weight] : leaders[matrix.columns[entry]])
            if (positions[leader] >= 0)
              values[positions[leader]] += weight * value;
    });
}

void Condenser::condense_rows() {
  std::vector<double> &values = matrix.values;
  Mail<double> outgoing;
  for (const auto &[rank, rows] : sent_rows)
    for (const unsigned int row : rows)
      outgoing[rank].insert(outgoing[rank].end(), values.begin() + matrix.row_starts[row],
                            values.begin() + matrix.row_starts[row + 1]);
  std::vector<double> received;
  for (const auto &[rank, delivered] : exchange_items(matrix.communicator(), outgoing))
    received.insert(received.end(), delivered.begin(), delivered.end());

  const auto add = [&](double weight, const int *columns, const double *entries, std::size_t from,
                       std::size_t to) {
    for (std::size_t k = from; k < to; ++k)
      if (const int position = positions[columns[k]]; position >= 0)
        values[position] += weight * entries[k];
  };
  const unsigned int n_owned = matrix.rows().end;
  for (const auto &leader : followers)
    with_row(leader.first, [&] {
      for (const auto &[row, weight] : leader.second)
        if (row < n_owned)
          add(weight, matrix.columns.data(), values.data(), matrix.row_starts[row],
              matrix.row_starts[row + 1]);
        else
          add(weight, received_columns.data(), received.data(), received_starts[row - n_owned],
              received_starts[row - n_owned + 1]);
    });
}

} // namespace tertium
