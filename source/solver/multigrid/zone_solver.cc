#include "solver/multigrid/zone_solver.h"

#include "base/no_index.h"

namespace tertium {

ZoneSolver::ZoneSolver(const SystemLayout &layout, const SparseMatrix &matrix,
                       const std::vector<unsigned int> &unknowns)
    : matrix(matrix), is_symmetric(layout.is_symmetric), numbers(layout.prescribed.size(), -1) {
  for (const unsigned int entry : unknowns)
    if (!layout.prescribed[entry]) {
      numbers[entry] = static_cast<int>(entries.size());
      entries.push_back(entry);
      n_owned += matrix.rows().contains(entry) ? 1 : 0;
    }
  has_unknowns = dealii::Utilities::MPI::max(n_owned, matrix.communicator()) > 0;
  if (!has_unknowns)
    return;
  std::vector<int> rows;
  std::vector<int> columns;
  for (int k = 0; k < static_cast<int>(n_owned); ++k)
    for (int e = matrix.row_starts[entries[k]]; e < matrix.row_starts[entries[k] + 1]; ++e)
      if (const int column = numbers[matrix.columns[e]]; keeps(k, column)) {
        rows.push_back(k);
        columns.push_back(column);
        own_positions.push_back(e);
      }
  order_ghost_rows(rows, columns);
  collectively(matrix.communicator(), [&] {
    pattern.emplace(MPI_COMM_SELF, entries.size(), std::move(rows), std::move(columns),
                    is_symmetric);
    factors = Factorization::make(*pattern, false);
  });
}

void ZoneSolver::order_ghost_rows(std::vector<int> &rows, std::vector<int> &columns) {
  struct Offer {
    GlobalDof row, column;
    int position;
  };
  const Partition &partition = matrix.partition;
  std::vector<GlobalDof> wanted;
  for (std::size_t k = n_owned; k < entries.size(); ++k)
    wanted.push_back(partition->local_to_global(entries[k]));
  Mail<Offer> offers;
  for (const auto &[rank, asked] : sent_to_owners(partition, wanted))
    for (const GlobalDof global : asked) {
      const unsigned int row = partition->global_to_local(global);
      for (int e = matrix.row_starts[row]; e < matrix.row_starts[row + 1]; ++e)
        offers[rank].push_back({global, partition->local_to_global(matrix.columns[e]), e});
    }
  Mail<int> orders;
  for (const auto &[rank, offered] : exchange_items(matrix.communicator(), offers))
    for (const Offer &offer : offered) {
      const int row = numbers[partition->global_to_local(offer.row)];
      if (const unsigned int column = local_index(partition, offer.column);
          column != no_index && keeps(row, numbers[column])) {
        rows.push_back(row);
        columns.push_back(numbers[column]);
        orders[rank].push_back(offer.position);
      }
    }
  ordered_positions = exchange_items(matrix.communicator(), orders);
}

bool ZoneSolver::update() {
  if (!has_unknowns)
    return true;
  values.clear();
  for (const int position : own_positions)
    values.push_back(matrix.values[position]);
  Mail<double> outgoing;
  for (const auto &[rank, positions] : ordered_positions)
    for (const int position : positions)
      outgoing[rank].push_back(matrix.values[position]);
  for (const auto &[rank, delivered] : exchange_items(matrix.communicator(), outgoing))
    values.insert(values.end(), delivered.begin(), delivered.end());

  bool is_regular = false;
  collectively(matrix.communicator(), [&] { is_regular = factors->factorize(values); });
  is_indefinite = dealii::Utilities::MPI::max(factors->negative_pivots, matrix.communicator()) > 0;
  return dealii::Utilities::MPI::min(is_regular ? 1 : 0, matrix.communicator()) == 1;
}

void ZoneSolver::correct(const Vector &defect, Vector &x) {
  if (!has_unknowns)
    return;
  defect.update_ghost_values();
  work.resize(entries.size());
  for (std::size_t k = 0; k < entries.size(); ++k)
    work[k] = defect.local_element(entries[k]);
  defect.zero_out_ghost_values();
  factors->solve(work);
  for (std::size_t k = 0; k < n_owned; ++k)
    x.local_element(entries[k]) += work[k];
}

} // namespace tertium
