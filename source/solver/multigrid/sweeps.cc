#include "solver/multigrid/sweeps.h"

#include "base/packs.h"

namespace tertium {
namespace {

/// The product of blocks with a vector, as it is summed.
struct BlockSum {
  __attribute__((always_inline)) void add(const Sweeps::Block &block, double first, double second,
                                          double third) {
    add_scaled(parts[0], first, &block.columns[0]);
    add_scaled(parts[1], second, &block.columns[3]);
    add_scaled(parts[2], third, &block.columns[5]); // One early, so as to end with the block.
  }

  /// In 2D the third column is zero, and meets the first entry.
  __attribute__((always_inline)) void add(const Sweeps &sweeps, Sweeps::Part part, std::size_t row,
                                          const double *x) {
    const unsigned int third = sweeps.dimension == 3 ? 2 : 0;
    const Sweeps::Block *blocks = sweeps.blocks[part].data();
    for (std::size_t k = sweeps.rows[row - 1].ends[part]; k < sweeps.rows[row].ends[part]; ++k) {
      const double *known = x + blocks[k].first_dof;
      add(blocks[k], known[0], known[1], known[third]);
    }
  }

  __attribute__((always_inline)) double operator[](std::size_t i) const {
    return parts[0][i] + parts[1][i] + parts[2][i + 1];
  }

  Pack parts[3] = {};
};

template <typename Value>
__attribute__((always_inline)) inline void store(const Sweeps &sweeps, double *to,
                                                 const Value &value) {
  to[0] = value(0);
  to[1] = value(1);
  if (sweeps.dimension == 3)
    to[2] = value(2);
}

__attribute__((always_inline)) inline void relax_cluster(const Sweeps &sweeps, std::size_t cluster,
                                                         bool with_later, const double *right_side,
                                                         double *x) {
  const std::size_t first = sweeps.cluster_starts[cluster];
  const std::size_t end = sweeps.cluster_starts[cluster + 1];
  for (std::size_t row = first; row < end; ++row) {
    BlockSum sum;
    if (with_later)
      sum.add(sweeps, Sweeps::later, row, x);
    sum.add(sweeps, Sweeps::earlier, row, x);
    sum.add(sweeps, Sweeps::lower, row, x);
    const unsigned int dof = sweeps.rows[row].inverse.first_dof;
    store(sweeps, x + dof, [&](std::size_t i) { return right_side[dof + i] - sum[i]; });
  }
  for (std::size_t row = end - 1; row >= first; --row) {
    BlockSum sum;
    sum.add(sweeps, Sweeps::upper, row, x);
    double *own = x + sweeps.rows[row].inverse.first_dof;
    BlockSum solved;
    solved.add(sweeps.rows[row].inverse, own[0] - sum[0], own[1] - sum[1],
               sweeps.dimension == 3 ? own[2] - sum[2] : 0);
    store(sweeps, own, [&](std::size_t i) { return solved[i]; });
  }
}

TERTIUM_VECTORIZED void relax_forward(const Sweeps &sweeps, const double *right_side, double *x) {
  for (std::size_t cluster = 0; cluster + 1 < sweeps.cluster_starts.size(); ++cluster)
    relax_cluster(sweeps, cluster, false, right_side, x);
}

TERTIUM_VECTORIZED void relax_backward(const Sweeps &sweeps, const double *right_side, double *x) {
  // The processor does not foresee rows that come in falling order.
  constexpr std::size_t rows_ahead = 6;
  constexpr std::size_t cache_line = 64;
  for (std::size_t cluster = sweeps.cluster_starts.size() - 1; cluster-- > 0;) {
    if (const std::size_t first = sweeps.cluster_starts[cluster]; first > rows_ahead)
      for (const Sweeps::Part part : {Sweeps::earlier, Sweeps::later}) {
        const auto *bytes = reinterpret_cast<const char *>(sweeps.blocks[part].data());
        const auto end_of = [&](std::size_t next_row) {
          return sweeps.rows[next_row - rows_ahead - 1].ends[part] * sizeof(Sweeps::Block);
        };
        for (std::size_t byte = end_of(first); byte < end_of(sweeps.cluster_starts[cluster + 1]);
             byte += cache_line)
          __builtin_prefetch(bytes + byte);
      }
    relax_cluster(sweeps, cluster, true, right_side, x);
  }
}

TERTIUM_VECTORIZED void subtract_later(const Sweeps &sweeps, const double *x, double *defect) {
  for (std::size_t row = 1; row < sweeps.rows.size(); ++row) {
    BlockSum sum;
    sum.add(sweeps, Sweeps::later, row, x);
    store(sweeps, defect + sweeps.rows[row].inverse.first_dof,
          [&](std::size_t i) { return -sum[i]; });
  }
}

} // namespace

void Sweeps::forward(const double *right_side, double *x) const {
  relax_forward(*this, right_side, x);
}

void Sweeps::find_defect(const double *x, double *defect) const {
  subtract_later(*this, x, defect);
}

void Sweeps::backward(const double *right_side, double *x) const {
  relax_backward(*this, right_side, x);
}

void Sweeps::clear() {
  for (std::vector<Block> &part : blocks)
    part.clear();
  rows.assign(1, {});
  cluster_starts.assign(1, 1);
}

void Sweeps::end_row(const Block &inverse) {
  Row &row = rows.emplace_back(Row{inverse, {}});
  for (std::size_t part = 0; part < blocks.size(); ++part)
    row.ends[part] = blocks[part].size();
}

} // namespace tertium
