#pragma once

#include <array>
#include <vector>

namespace tertium {

/// Gauss-Seidel sweeps over clusters of nodes, with their rows in single precision. All other
/// nodes, such as those of other ranks, keep their values.
struct Sweeps {
  /// For an @p x that is zero.
  void forward(const double *right_side, double *x) const;

  /// Sets the residual of its rows. Only the other nodes may have changed since forward().
  void find_defect(const double *x, double *defect) const;

  void backward(const double *right_side, double *x) const;

  /// Three columns of three entries, also in 2D.
  struct Block {
    std::array<float, 9> columns;
    unsigned int first_dof;
  };

  /// The matrix towards earlier clusters and towards all the rest, and the cluster's own factors.
  enum Part { earlier, later, lower, upper, n_parts };

  struct Row {
    Block inverse; ///< Of the pivot.
    std::array<unsigned int, n_parts> ends;
  };

  void clear();

  /// Makes a row of the blocks that were added since the last.
  void end_row(const Block &inverse);

  unsigned int dimension;
  std::array<std::vector<Block>, n_parts> blocks{};
  std::vector<Row> rows{}; ///< The first is empty.
  std::vector<unsigned int> cluster_starts{};
};

} // namespace tertium
