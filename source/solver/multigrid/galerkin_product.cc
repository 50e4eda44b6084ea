#include "solver/multigrid/galerkin_product.h"

#include "base/packs.h"
#include "base/parallel/collective.h"

namespace tertium {
namespace {

using Block = GalerkinProduct::Block;

/// One row of blocks, summed in a dense array.
class RowSums {
public:
  explicit RowSums(std::size_t size) : by_column(size), is_used(size) {}

  Block &at(unsigned int column) {
    if (is_used[column] == 0) {
      is_used[column] = 1;
      by_column[column] = {};
      columns.push_back(column);
    }
    return by_column[column];
  }

  void clear() {
    for (const unsigned int column : columns)
      is_used[column] = 0;
    columns.clear();
  }

  std::vector<unsigned int> columns;
  std::vector<Block> by_column;

private:
  std::vector<unsigned char> is_used;
};

/// Adds @p weights, transposed, times the rows of @p node.
TERTIUM_VECTORIZED void add_matrix_rows(const NodeSlots &nodes, const SparseMatrix &matrix,
                                        unsigned int node, const Prolongation::Block &weights,
                                        RowSums &sums) {
  double factors[3][3];
  for (std::size_t k = 0; k < 9; ++k)
    factors[k / 3][k % 3] = weights.rows[k / 3][k % 3];
  const std::size_t second = nodes.row_length(matrix, node);
  const std::size_t third = nodes.dimension == 3 ? 2 * second : 0;
  const unsigned int row = nodes.first_dofs[node];
  for (int entry = matrix.row_starts[row]; entry < matrix.row_starts[row + 1];) {
    const unsigned int slot = nodes.of_dofs[matrix.columns[entry]];
    if (slot == no_index) {
      ++entry;
      continue;
    }
    // The rows of the temperature come last, so four entries can always be read.
    const double *values = &matrix.values[entry];
    const Pack rows[3] = {pack_at(values), pack_at(values + second), pack_at(values + third)};
    Block &sum = sums.at(slot);
    for (std::size_t i = 0; i < 3; ++i)
      pack_at(sum[i].data()) +=
          factors[0][i] * rows[0] + factors[1][i] * rows[1] + factors[2][i] * rows[2];
    entry += static_cast<int>(nodes.dimension);
  }
}

/// Adds @p left times a row of blocks.
TERTIUM_VECTORIZED void add_product(Block left, Prolongation::Row row, RowSums &sums) {
  for (const Prolongation::Block &right : row) {
    Pack rows[3] = {};
    for (std::size_t k = 0; k < 3; ++k)
      add_scaled(rows[k], 1.0, right.rows[k].data());
    Block &sum = sums.at(right.column);
    for (std::size_t i = 0; i < 3; ++i)
      pack_at(sum[i].data()) += left[i][0] * rows[0] + left[i][1] * rows[1] + left[i][2] * rows[2];
  }
}

} // namespace

GalerkinProduct::GalerkinProduct(const NodeSlots &nodes, const Prolongation &prolongation,
                                 const Tangent &tangent, const CouplingSprings &springs)
    : global_columns(prolongation.global_columns), nodes(nodes), prolongation(prolongation),
      matrix(tangent.stored), springs(springs) {
  if (const Couplings &couplings = *tangent.couplings; couplings.exist()) {
    coupled_rows.resize(matrix.rows().size());
    for (const Couplings::Block &block : couplings.blocks)
      block.for_each_unknown([&](unsigned int unknown, auto, auto) {
        if (matrix.rows().contains(unknown) && coupled_rows[unknown].empty())
          coupled_rows[unknown] = row_of_owned(unknown);
      });
    fetch_ghost_rows(couplings.reach);
  }
  followers.resize(global_columns.size());
  for (unsigned int node = 0; node < nodes.n_owned; ++node)
    for (const Prolongation::Block &block : prolongation.row(node))
      followers[block.column].emplace_back(node, &block);
}

std::vector<GalerkinProduct::Share> GalerkinProduct::row_of_owned(unsigned int unknown) const {
  std::vector<Share> row;
  if (const unsigned int slot = nodes.of_dofs[unknown]; slot != no_index)
    for (const Prolongation::Block &block : prolongation.row(slot))
      row.push_back({block.column, block.rows[unknown - nodes.first_dofs[slot]]});
  return row;
}

void GalerkinProduct::fetch_ghost_rows(const Partition &reach) {
  const std::vector<GlobalDof> wanted(reach->ghost_indices().begin(), reach->ghost_indices().end());
  Mail<Share> answers;
  for (const auto &[rank, asked] : sent_to_owners(reach, wanted))
    for (const GlobalDof dof : asked) {
      for (const Share &share : row_of_owned(reach->global_to_local(dof)))
        answers[rank].push_back({global_columns[share.column], share.weights});
      answers[rank].push_back({no_index, {}});
    }

  std::map<unsigned int, unsigned int> local_columns;
  for (const unsigned int column : global_columns)
    local_columns.emplace(column, local_columns.size());
  std::vector<Share> row;
  for (const auto &answer : exchange_items(matrix.communicator(), answers))
    for (const Share &share : answer.second) {
      if (share.column == no_index) {
        coupled_rows.push_back(std::exchange(row, {}));
        continue;
      }
      const auto [entry, is_new] = local_columns.emplace(share.column, local_columns.size());
      if (is_new)
        global_columns.push_back(share.column);
      row.push_back({entry->second, share.weights});
    }
}

std::vector<Prolongation::Block>
GalerkinProduct::coarsen(const std::vector<CouplingSprings::Column> &columns,
                         std::vector<unsigned int> &places) const {
  std::vector<Prolongation::Block> blocks;
  for (const auto &[unknown, entries] : columns)
    for (const auto &[column, weights] : coupled_rows[unknown]) {
      unsigned int &place = places[column];
      if (place >= blocks.size() || blocks[place].column != column) {
        place = blocks.size();
        blocks.push_back({column, {}});
      }
      for (std::size_t k = 0; k < 9; ++k)
        blocks[place].rows[k / 3][k % 3] += static_cast<float>(entries[k / 3] * weights[k % 3]);
    }
  return blocks;
}

void GalerkinProduct::for_each_row(const Visit &visit) const {
  RowSums fine(nodes.size());
  RowSums coarse(followers.size());
  std::vector<std::vector<Prolongation::Block>> coarse_springs;
  std::vector<std::vector<std::pair<std::size_t, std::size_t>>> in_springs(followers.size());
  std::vector<unsigned int> places(followers.size());
  for (const std::vector<CouplingSprings::Column> &columns : springs.softened) {
    coarse_springs.push_back(coarsen(columns, places));
    for (std::size_t k = 0; k < coarse_springs.back().size(); ++k)
      in_springs[coarse_springs.back()[k].column].emplace_back(coarse_springs.size() - 1, k);
  }

  for (unsigned int row = 0; row < followers.size(); ++row) {
    fine.clear();
    coarse.clear();
    for (const auto &[node, weights] : followers[row])
      add_matrix_rows(nodes, matrix, node, *weights, fine);
    for (const unsigned int slot : fine.columns)
      add_product(fine.by_column[slot], prolongation.row(slot), coarse);
    for (const auto &[spring, place] : in_springs[row]) {
      const std::vector<Prolongation::Block> &blocks = coarse_springs[spring];
      Block transposed{};
      for (std::size_t k = 0; k < 9; ++k)
        transposed[k % 3][k / 3] = blocks[place].rows[k / 3][k % 3];
      add_product(transposed, {blocks.data(), blocks.data() + blocks.size()}, coarse);
    }
    visit(row, coarse.columns, coarse.by_column);
  }
}

} // namespace tertium
