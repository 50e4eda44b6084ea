#include "solver/multigrid/galerkin_product.h"

#include "base/packs.h"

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

/// B P for the springs of one cell.
std::vector<Prolongation::Block> coarsen_springs(const std::vector<ContactSprings::Column> &columns,
                                                 const NodeSlots &nodes,
                                                 const Prolongation &prolongation, RowSums &sums) {
  sums.clear();
  for (auto column = columns.begin(); column != columns.end();) {
    const unsigned int slot = nodes.of_dofs[column->leader];
    Block of_node{};
    for (; column != columns.end() && nodes.of_dofs[column->leader] == slot; ++column)
      for (std::size_t k = 0; k < 3; ++k)
        of_node[k][column->leader - nodes.first_dofs[slot]] = column->entries[k];
    add_product(of_node, prolongation.row(slot), sums);
  }
  std::vector<Prolongation::Block> blocks;
  for (const unsigned int column : sums.columns) {
    Prolongation::Block &block = blocks.emplace_back(Prolongation::Block{column, {}});
    for (std::size_t k = 0; k < 9; ++k)
      block.rows[k / 3][k % 3] = static_cast<float>(sums.by_column[column][k / 3][k % 3]);
  }
  return blocks;
}

} // namespace

GalerkinProduct::GalerkinProduct(const NodeSlots &nodes, const Prolongation &prolongation,
                                 const SparseMatrix &matrix, const ContactSprings &springs)
    : nodes(nodes), prolongation(prolongation), matrix(matrix), springs(springs),
      followers(prolongation.global_columns.size()) {
  for (unsigned int node = 0; node < nodes.n_owned; ++node)
    for (const Prolongation::Block &block : prolongation.row(node))
      followers[block.column].emplace_back(node, &block);
}

void GalerkinProduct::for_each_row(const Visit &visit) const {
  RowSums fine(nodes.size());
  RowSums coarse(followers.size());
  std::vector<std::vector<Prolongation::Block>> cells;
  std::vector<std::vector<std::pair<std::size_t, std::size_t>>> in_cells(followers.size());
  for (const std::vector<ContactSprings::Column> &columns : springs.softened) {
    cells.push_back(coarsen_springs(columns, nodes, prolongation, coarse));
    for (std::size_t k = 0; k < cells.back().size(); ++k)
      in_cells[cells.back()[k].column].emplace_back(cells.size() - 1, k);
  }

  for (unsigned int row = 0; row < followers.size(); ++row) {
    fine.clear();
    coarse.clear();
    for (const auto &[node, weights] : followers[row])
      add_matrix_rows(nodes, matrix, node, *weights, fine);
    for (const unsigned int slot : fine.columns)
      add_product(fine.by_column[slot], prolongation.row(slot), coarse);
    for (const auto &[cell, place] : in_cells[row]) {
      const std::vector<Prolongation::Block> &blocks = cells[cell];
      Block transposed{};
      for (std::size_t k = 0; k < 9; ++k)
        transposed[k % 3][k / 3] = blocks[place].rows[k / 3][k % 3];
      add_product(transposed, {blocks.data(), blocks.data() + blocks.size()}, coarse);
    }
    visit(row, coarse.columns, coarse.by_column);
  }
}

} // namespace tertium
