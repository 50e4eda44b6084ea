#include "solver/multigrid/prolongation.h"

#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/vector.h>

#include <map>
#include <numeric>

// ML would make the same prolongation, but only along with a copy of the whole matrix and a product
// that takes longer than all of a Newton iteration.
namespace tertium {
namespace {

using Groups = std::vector<std::vector<unsigned int>>;

/// Two nodes may share a group if their block is this share of the diagonal ones. That keeps groups
/// from reaching across very soft cells.
constexpr double least_coupling = 0.02;

/// A mode is dropped from a group if the others leave less than this share of it.
constexpr double least_new_share = 1e-9;

/// The best weight of a Jacobi step, times the largest eigenvalue that these iterations find.
constexpr double jacobi_damping = 4.0 / 3;
constexpr unsigned int power_iterations = 8;

/// For each owned node that is not wholly prescribed: itself, and its strongly coupled neighbours.
Groups find_neighbours(const NodeSlots &nodes, const SparseMatrix &matrix) {
  const auto norm_square = [&](unsigned int node, int entry) {
    double sum = 0;
    for (int i = 0; i < static_cast<int>(nodes.dimension); ++i)
      for (int j = 0; j < static_cast<int>(nodes.dimension); ++j)
        sum += std::pow(matrix.values[entry + i * nodes.row_length(matrix, node) + j], 2);
    return sum;
  };
  std::vector<double> norms(nodes.size()); // 0 for those that are left out
  for (unsigned int node = 0; node < nodes.n_owned; ++node)
    if (const unsigned int row = nodes.first_dofs[node]; nodes.is_free[node])
      norms[node] = std::sqrt(norm_square(node, matrix.position(row, row)));
  Groups neighbours(nodes.n_owned);
  for (unsigned int node = 0; node < nodes.n_owned; ++node)
    nodes.for_each_block(matrix, node, [&](unsigned int slot, int entry) {
      if (const double scale = norms[node] * norms[slot];
          scale > 0 && norm_square(node, entry) > std::pow(least_coupling, 2) * scale)
        neighbours[node].push_back(slot);
    });
  return neighbours;
}

/// Whole neighbourhoods come first. Each other node joins the group that it meets most often.
Groups form_groups(const Groups &neighbours) {
  Groups groups;
  std::vector<unsigned int> group_of(neighbours.size(), no_index);
  for (const std::vector<unsigned int> &around : neighbours)
    if (!around.empty() && std::all_of(around.begin(), around.end(), [&](unsigned int node) {
          return group_of[node] == no_index;
        })) {
      for (const unsigned int node : around)
        group_of[node] = groups.size();
      groups.push_back(around);
    }
  for (unsigned int node = 0; node < neighbours.size(); ++node) {
    if (group_of[node] != no_index || neighbours[node].empty())
      continue;
    std::map<unsigned int, unsigned int> meetings;
    for (const unsigned int other : neighbours[node])
      meetings[group_of[other]] += group_of[other] != no_index ? 1 : 0;
    const auto best =
        std::max_element(meetings.begin(), meetings.end(),
                         [](const auto &a, const auto &b) { return a.second < b.second; });
    groups[best->first].push_back(node);
  }
  return groups;
}

/// The rigid modes on @p rows, made orthonormal. @p factors gets each mode's parts along those.
std::vector<dealii::Vector<double>> orthonormal_modes(const SystemLayout &layout,
                                                      const std::vector<unsigned int> &rows,
                                                      dealii::FullMatrix<double> &factors) {
  const std::size_t size = layout.fields[displacement_field].size();
  std::vector<dealii::Vector<double>> basis;
  factors.reinit(layout.n_rigid_modes, layout.n_rigid_modes);
  for (unsigned int mode = 0; mode < layout.n_rigid_modes; ++mode) {
    dealii::Vector<double> rest(rows.size());
    for (std::size_t k = 0; k < rows.size(); ++k)
      rest[k] = layout.prescribed[rows[k]] ? 0 : layout.rigid_modes[mode * size + rows[k]];
    const double whole = rest.l2_norm();
    for (unsigned int earlier = 0; earlier < mode; ++earlier) {
      factors(mode, earlier) = rest * basis[earlier];
      rest.add(-factors(mode, earlier), basis[earlier]);
    }
    factors(mode, mode) = rest.l2_norm();
    rest *= factors(mode, mode) > least_new_share * whole ? 1 / factors(mode, mode) : 0;
    basis.push_back(rest);
  }
  return basis;
}

Prolongation move_groups_rigidly(const SystemLayout &layout, const NodeSlots &nodes,
                                 const Groups &groups) {
  const unsigned int n_modes = layout.n_rigid_modes;
  const unsigned int n_parts = n_modes / 3;
  Prolongation result;
  result.components = n_modes;
  result.own(n_parts * groups.size(), layout.communicator());
  result.rigid_modes.resize(groups.size() * n_modes * n_modes);
  result.starts.resize(nodes.n_owned + 1);
  for (const std::vector<unsigned int> &group : groups)
    for (const unsigned int node : group)
      result.starts[node + 1] = n_parts;
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  result.blocks.resize(result.starts.back());

  dealii::FullMatrix<double> factors;
  for (std::size_t group = 0; group < groups.size(); ++group) {
    std::vector<unsigned int> rows;
    for (const unsigned int node : groups[group])
      for (unsigned int i = 0; i < nodes.dimension; ++i)
        rows.push_back(nodes.first_dofs[node] + i);
    const std::vector<dealii::Vector<double>> basis = orthonormal_modes(layout, rows, factors);
    for (std::size_t mode = 0; mode < n_modes; ++mode) {
      for (std::size_t k = 0; k < rows.size(); ++k) {
        Prolongation::Block &block =
            result.blocks[result.starts[nodes.of_dofs[rows[k]]] + mode / 3];
        block.column = result.first_owned + n_parts * group + mode / 3;
        block.rows[k % nodes.dimension][mode % 3] = static_cast<float>(basis[mode][k]);
      }
      for (std::size_t part = 0; part < n_modes; ++part)
        result.rigid_modes[(mode * groups.size() + group) * n_modes + part] = factors(mode, part);
    }
  }
  result.complete(layout, nodes);
  return result;
}

/// One over the diagonal, times the weight with which a Jacobi step damps rough modes best.
Vector jacobi_weights(const SystemLayout &layout, const Tangent &tangent) {
  const Range rows = layout.fields[displacement_field];
  Vector weights(layout.partition);
  Vector x(layout.partition);
  for (unsigned int row = rows.begin; row < rows.end; ++row)
    if (!layout.prescribed[row] && tangent.solid_diagonal(row) != 0) {
      weights.local_element(row) = 1 / std::abs(tangent.solid_diagonal(row));
      x.local_element(row) = std::sin(1.0 * row * row) * std::sqrt(weights.local_element(row));
    }
  Vector product(layout.partition);
  double largest = 1;
  for (unsigned int k = 0; k < power_iterations; ++k) {
    tangent.stored.multiply(rows, x, product);
    const double energy = x * product;
    x = product;
    x.scale(weights);
    largest = energy > 0 ? std::max(largest, x * product / energy) : largest;
  }
  weights *= jacobi_damping / largest;
  return weights;
}

} // namespace

Prolongation aggregate_nodes(const SystemLayout &layout, const NodeSlots &nodes,
                             const Tangent &tangent) {
  const SparseMatrix &matrix = tangent.stored;
  const Prolongation rigid =
      move_groups_rigidly(layout, nodes, form_groups(find_neighbours(nodes, matrix)));
  const Vector weights = jacobi_weights(layout, tangent);
  Prolongation result;
  result.components = rigid.components;
  result.rigid_modes = rigid.rigid_modes;
  result.own(rigid.n_owned, layout.communicator());
  std::vector<std::size_t> places(rigid.global_columns.size()); // in the blocks, from 1
  for (unsigned int node = 0; node < nodes.n_owned; ++node) {
    const std::size_t length = nodes.row_length(matrix, node);
    const auto add = [&](unsigned int slot, int entry) {
      std::array<std::array<float, 3>, 3> step{};
      for (unsigned int i = 0; i < nodes.dimension; ++i)
        for (unsigned int j = 0; j < nodes.dimension; ++j)
          step[i][j] = static_cast<float>((slot == node && i == j ? 1 : 0) -
                                          weights.local_element(nodes.first_dofs[node] + i) *
                                              matrix.values[entry + i * length + j]);
      for (const Prolongation::Block &block : rigid.row(slot)) {
        if (places[block.column] <= result.starts.back()) {
          result.blocks.push_back({rigid.global_columns[block.column], {}});
          places[block.column] = result.blocks.size();
        }
        auto &sums = result.blocks[places[block.column] - 1].rows;
        for (unsigned int i = 0; i < 3; ++i)
          for (unsigned int k = 0; k < 4; ++k)
            sums[i][k] += step[i][0] * block.rows[0][k] + step[i][1] * block.rows[1][k] +
                          step[i][2] * block.rows[2][k];
      }
    };
    if (nodes.is_free[node])
      nodes.for_each_block(matrix, node, add);
    result.starts.push_back(result.blocks.size());
  }
  result.complete(layout, nodes);
  return result;
}

} // namespace tertium
