#include "discretization/constraints/condenser.h"

namespace tertium {

Condenser::Condenser(const Constraints &constraints, SparseMatrix &matrix) : matrix(matrix) {
  plan_columns(constraints);
  plan_rows(constraints.ties);
}

void Condenser::plan_columns(const Constraints &constraints) {
  const Partition &partition = matrix.partition;
  std::vector<std::vector<std::pair<unsigned int, double>>> leaders(matrix.rows().size() +
                                                                    partition->n_ghost_indices());
  for (unsigned int column = 0; column < leaders.size(); ++column)
    for (const auto &[leader, weight] : constraints.leaders_of(partition->local_to_global(column)))
      if (const unsigned int local = local_index(partition, leader); local != no_index)
        leaders[column].emplace_back(local, weight);
  for (unsigned int row = 0; row < matrix.rows().end; ++row)
    for (int entry = matrix.row_starts[row]; entry < matrix.row_starts[row + 1]; ++entry)
      for (const auto &[leader, weight] : leaders[matrix.columns[entry]])
        if (const int position = matrix.position(row, leader); position >= 0)
          column_additions.push_back({entry, position, weight});
}

void Condenser::plan_rows(const Ties &ties) {
  const Partition &partition = matrix.partition;
  const Owners owners(partition);
  Mail<std::pair<GlobalDof, GlobalDof>> addresses;
  for (const Ties::Link &link : ties.links) {
    const GlobalDof leader = partition->local_to_global(link.leader);
    const unsigned int rank = owners.of(leader);
    sent_rows[rank].push_back(link);
    for (int e = matrix.row_starts[link.follower]; e < matrix.row_starts[link.follower + 1]; ++e)
      addresses[rank].emplace_back(leader, partition->local_to_global(matrix.columns[e]));
  }
  for (const auto &[rank, delivered] : exchange_items(matrix.communicator(), addresses))
    for (const auto &[row, column] : delivered) {
      const unsigned int local = local_index(partition, column);
      received_positions[rank].push_back(
          local == no_index ? -1 : matrix.position(partition->global_to_local(row), local));
    }
}

void Condenser::condense() {
  std::vector<double> &values = matrix.values;
  for (const auto &[from, to, weight] : column_additions)
    values[to] += weight * values[from];

  Mail<double> outgoing;
  for (const auto &[rank, links] : sent_rows)
    for (const Ties::Link &link : links)
      for (int e = matrix.row_starts[link.follower]; e < matrix.row_starts[link.follower + 1]; ++e)
        outgoing[rank].push_back(link.weight * values[e]);
  for (const auto &[rank, delivered] : exchange_items(matrix.communicator(), outgoing)) {
    const std::vector<int> &positions = received_positions.at(rank);
    for (std::size_t k = 0; k < positions.size(); ++k)
      if (positions[k] >= 0)
        values[positions[k]] += delivered[k];
  }
}

} // namespace tertium
