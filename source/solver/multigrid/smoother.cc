#include "solver/multigrid/smoother.h"

#include <boost/pending/disjoint_sets.hpp>

namespace tertium {
namespace {

using Matrix = dealii::Tensor<2, 3>;

/// Nodes are clustered if their coupling is this share of their diagonal. Across flat cells it is
/// nearly a half, and in cubes less than a tenth.
constexpr double strong_coupling = 0.3;
constexpr unsigned int largest_cluster = 32;

/// The ranks sweep at the same time, and would overshoot together. So this share of the couplings
/// between them is moved to the diagonal.
constexpr double ghost_damping = 0.4;

Sweeps::Block narrowed(const Matrix &block, unsigned int first_dof) {
  Sweeps::Block result{{}, first_dof};
  for (unsigned int k = 0; k < 9; ++k)
    result.columns[k] = static_cast<float>(block[k % 3][k / 3]);
  return result;
}

} // namespace

void Smoother::find_clusters() {
  const auto trace_at = [&](unsigned int node, int entry) {
    double sum = 0;
    for (int i = 0; i < static_cast<int>(nodes.dimension); ++i)
      sum += matrix.values[entry + i * (nodes.row_length(matrix, node) + 1)];
    return sum;
  };
  std::vector<double> diagonals;
  std::vector<std::tuple<double, unsigned int, unsigned int>> couplings;
  for (unsigned int node = 0; node < nodes.n_owned; ++node) {
    diagonals.push_back(
        trace_at(node, matrix.position(nodes.first_dofs[node], nodes.first_dofs[node])));
    nodes.for_each_block(matrix, node, [&](unsigned int slot, int entry) {
      if (slot >= node)
        return;
      if (const double share = trace_at(node, entry) / std::sqrt(diagonals[node] * diagonals[slot]);
          share < -strong_coupling)
        couplings.emplace_back(share, slot, node);
    });
  }

  std::sort(couplings.begin(), couplings.end());
  boost::disjoint_sets_with_storage<> sets(nodes.n_owned);
  std::vector<unsigned int> sizes(nodes.n_owned, 1);
  for (const auto &[share, one, other] : couplings) {
    const std::size_t first = sets.find_set(one);
    const std::size_t second = sets.find_set(other);
    if (const unsigned int size = sizes[first] + sizes[second];
        first != second && size <= largest_cluster) {
      sets.link(first, second);
      sizes[first] = sizes[second] = size;
    }
  }
  std::vector<unsigned int> numbers(nodes.n_owned, no_index);
  for (unsigned int node = 0; node < nodes.n_owned; ++node) {
    unsigned int &number = numbers[sets.find_set(node)];
    if (number == no_index) {
      number = clusters.size();
      clusters.emplace_back();
    }
    clusters[number].push_back(node);
  }
}

void Smoother::add_cluster(const std::vector<unsigned int> &cluster) {
  const std::size_t size = cluster.size();
  const unsigned int first_place = sweeps.rows.size();
  for (std::size_t i = 0; i < size; ++i)
    places[cluster[i]] = first_place + i;
  const auto is_free = [&](unsigned int slot, unsigned int i) {
    return i < nodes.dimension && !layout.prescribed[nodes.first_dofs[slot] + i];
  };
  inner.assign(size * size, std::nullopt);
  for (std::size_t row = 0; row < size; ++row) {
    const unsigned int node = cluster[row];
    const std::size_t length = nodes.row_length(matrix, node);
    Matrix damping;
    for (unsigned int i = 0, dof = nodes.first_dofs[node]; i < nodes.dimension; ++i, ++dof)
      damping[i][i] = is_free(node, i) ? tangent.solid_diagonal(dof) - matrix.diagonal(dof) : 0;
    nodes.for_each_block(matrix, node, [&](unsigned int slot, int entry) {
      const double *values = &matrix.values[entry];
      for (unsigned int i = 0; i < nodes.dimension && slot >= nodes.n_owned; ++i)
        for (unsigned int j = 0; j < nodes.dimension; ++j)
          if (is_free(node, i) && is_free(slot, j))
            damping[i][i] += ghost_damping * std::abs(values[i * length + j]);
      if (places[slot] != no_index && places[slot] >= first_place) {
        Matrix &block = inner[row * size + places[slot] - first_place].emplace();
        for (unsigned int i = 0; i < 3; ++i)
          for (unsigned int j = 0; j < 3; ++j)
            block[i][j] = is_free(node, i) && is_free(slot, j) ? values[i * length + j] : 0;
        return;
      }
      Sweeps::Block &block =
          sweeps.blocks[places[slot] == no_index ? Sweeps::later : Sweeps::earlier].emplace_back();
      block.first_dof = nodes.first_dofs[slot];
      for (std::size_t k = 0; k < 9; ++k)
        if (nodes.dimension == 3 || (k / 3 < 2 && k % 3 < 2))
          block.columns[k] = static_cast<float>(values[k % 3 * length + k / 3]);
    });

    if (trace(damping) > 0) {
      *inner[row * size + row] += damping;
      sweeps.blocks[Sweeps::later].push_back(narrowed(-damping, nodes.first_dofs[node]));
    }

    for (std::size_t k = 0; k < row; ++k)
      if (std::optional<Matrix> &factor = inner[row * size + k]) {
        *factor = *factor * *inner[k * size + k];
        sweeps.blocks[Sweeps::lower].push_back(narrowed(*factor, nodes.first_dofs[cluster[k]]));
        for (std::size_t j = k + 1; j < size; ++j)
          if (const std::optional<Matrix> &above = inner[k * size + j])
            inner[row * size + j] = inner[row * size + j].value_or(Matrix()) - *factor * *above;
      }
    for (std::size_t j = row + 1; j < size; ++j)
      if (const std::optional<Matrix> &block = inner[row * size + j])
        sweeps.blocks[Sweeps::upper].push_back(narrowed(*block, nodes.first_dofs[cluster[j]]));
    Matrix &pivot = *inner[row * size + row];
    Matrix of_prescribed;
    for (unsigned int i = 0; i < 3; ++i)
      of_prescribed[i][i] = is_free(node, i) ? 0 : 1;
    pivot += of_prescribed;
    pivot = determinant(pivot) != 0 ? invert(pivot) - of_prescribed : Matrix();
    sweeps.end_row(narrowed(pivot, nodes.first_dofs[node]));
  }
  sweeps.cluster_starts.push_back(sweeps.rows.size());
}

void Smoother::update(const std::vector<bool> &left_out) {
  if (clusters.empty())
    find_clusters();
  sweeps.clear();
  places.assign(nodes.size(), no_index);
  std::vector<unsigned int> swept;
  for (const std::vector<unsigned int> &cluster : clusters) {
    swept.clear();
    std::copy_if(cluster.begin(), cluster.end(), std::back_inserter(swept),
                 [&](unsigned int node) { return !left_out[node] && nodes.is_free[node]; });
    if (!swept.empty())
      add_cluster(swept);
  }
}

} // namespace tertium
