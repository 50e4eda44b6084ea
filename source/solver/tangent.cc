#include "solver/tangent.h"

namespace tertium {

TiedCell::Stiffness TiedCell::stiffness(const SparseMatrix &matrix) const {
  Stiffness block{};
  for (std::size_t i = 0; i < followers.size(); ++i)
    for (int e = matrix.row_starts[followers[i]]; e < matrix.row_starts[followers[i] + 1]; ++e)
      if (const auto found = std::find(followers.begin(), followers.end(),
                                       static_cast<unsigned int>(matrix.columns[e]));
          found != followers.end())
        block[i][found - followers.begin()] = matrix.values[e];
  return block;
}

Tangent::Tangent(SparseMatrix matrix, std::vector<TiedCell> tied_cells)
    : stored(std::move(matrix)), cells(std::move(tied_cells)),
      has_cells(dealii::Utilities::MPI::max(cells.size(), stored.communicator()) > 0) {
  if (!has_cells)
    return;
  tied_diagonal.reinit(stored.partition);
  moved.reinit(stored.partition);
}

void Tangent::finish() {
  ++n_finished;
  if (!has_cells)
    return;
  tied_diagonal = 0;
  for (const TiedCell &cell : cells) {
    const TiedCell::Stiffness stiffness = cell.stiffness(stored);
    cell.for_each_leader([&](unsigned int leader, auto first, auto last) {
      for (auto row = first; row != last; ++row)
        for (auto column = first; column != last; ++column)
          tied_diagonal.local_element(leader) +=
              row->weight * stiffness[row->follower][column->follower] * column->weight;
    });
  }
  tied_diagonal.compress(dealii::VectorOperation::add);

  constexpr double roundoff_share = 1e-11;
  double largest = 0;
  for (unsigned int row = 0; row < stored.rows().end; ++row)
    if (tied_diagonal.local_element(row) != 0)
      largest = std::max(largest, std::abs(stored.diagonal(row)));
  roundoff = roundoff_share * dealii::Utilities::MPI::max(largest, stored.communicator());
}

const Vector &Tangent::with_cells_moved(const Vector &y) const {
  if (!has_cells)
    return y;
  std::copy(y.begin(), y.end(), moved.begin());
  const WithGhosts known(moved);
  for (const TiedCell &cell : cells) {
    TiedCell::Row moves{};
    for (const auto &[leader, follower, weight] : cell.terms)
      moves[follower] += weight * known.values()[leader];
    for (std::size_t i = 0; i < cell.followers.size(); ++i)
      moved.local_element(cell.followers[i]) += moves[i];
  }
  return moved;
}

void Tangent::pass_on(Vector &forces) const {
  if (!has_cells)
    return;
  forces.zero_out_ghost_values();
  double *values = forces.begin();
  for (const TiedCell &cell : cells) {
    TiedCell::Row own{};
    for (std::size_t i = 0; i < cell.followers.size(); ++i)
      own[i] = values[cell.followers[i]];
    for (const auto &[leader, follower, weight] : cell.terms)
      values[leader] += weight * own[follower];
  }
  forces.compress(dealii::VectorOperation::add);
}

void Tangent::multiply(Range rows, const Vector &y, Vector &product) const {
  stored.multiply(rows, with_cells_moved(y), product);
  pass_on(product);
}

} // namespace tertium
