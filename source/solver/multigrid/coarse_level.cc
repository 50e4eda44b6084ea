#include "solver/multigrid/coarse_level.h"

#include "base/packs.h"
#include "base/sort_uniquely.h"
#include "solver/trilinos/inverses.h"

#include <set>

namespace tertium {
namespace {

/// Up to the first number of unknowns the level is factorized. Beyond the second, which rank 0
/// could not order in good time, ML coarsens it further.
constexpr double surely_direct_unknowns = 2e4;
constexpr double most_direct_unknowns = 1e6;

/// In between it is factorized if that takes no more operations than this for each entry of the
/// fine matrix, or about 15 cycles. So it is in sheets and slender parts, whose bending ML misses.
constexpr double most_operations_per_entry = 1200;

/// The share by which the diagonal of a doubtful unknown is raised, to keep the level regular.
constexpr double doubtful_shift = 1e-5;

TERTIUM_VECTORIZED void restrict_to(const NodeSlots &nodes, const Prolongation &prolongation,
                                    const double *fine, double *coarse) {
  for (unsigned int node = 0; node < nodes.n_owned; ++node) {
    const double *own = fine + nodes.first_dofs[node];
    const double values[3] = {own[0], own[1], nodes.dimension == 3 ? own[2] : 0};
    for (const Prolongation::Block &block : prolongation.row(node)) {
      Pack sum{};
      for (std::size_t i = 0; i < 3; ++i)
        add_scaled(sum, values[i], block.rows[i].data());
      pack_at(coarse + lanes * block.column) += sum;
    }
  }
}

TERTIUM_VECTORIZED void prolong_from(const NodeSlots &nodes, const Prolongation &prolongation,
                                     const double *coarse, double *fine) {
  for (unsigned int node = 0; node < nodes.n_owned; ++node) {
    Pack sums[3] = {};
    for (const Prolongation::Block &block : prolongation.row(node)) {
      const Pack known = pack_at(coarse + lanes * block.column);
      for (std::size_t i = 0; i < 3; ++i)
        add_scaled(sums[i], known, block.rows[i].data());
    }
    for (std::size_t i = 0; i < nodes.dimension; ++i)
      fine[nodes.first_dofs[node] + i] += sums[i][0] + sums[i][1] + sums[i][2];
  }
}

} // namespace

CoarseLevel::CoarseLevel(const SystemLayout &fine, const NodeSlots &nodes,
                         const Prolongation &prolongation, const Tangent &tangent,
                         const CouplingSprings &springs, bool may_factorize)
    : may_factorize(may_factorize), nodes(nodes), prolongation(prolongation),
      product(nodes, prolongation, tangent, springs),
      fine_entries(
          dealii::Utilities::MPI::sum<double>(tangent.stored.values.size(), fine.communicator())),
      rank_ends(gather_items(fine.communicator(),
                             std::vector{prolongation.first_owned + prolongation.n_owned}, true)) {
  const unsigned int size = 3 * prolongation.n_owned;
  layout.partition = fine.partition; // until the ghosts are known
  layout.fields = {{{0, size}, {size, size}, {size, size}}};
  layout.is_symmetric = fine.is_symmetric;
  layout.components = prolongation.components;
  layout.n_rigid_modes = fine.n_rigid_modes;
  layout.rigid_modes = prolongation.rigid_modes;
}

CoarseLevel::Parts CoarseLevel::multiply(bool with_places) const {
  const std::vector<unsigned int> &global = product.global_columns;
  Parts parts;
  product.for_each_row([&](unsigned int row, const std::vector<unsigned int> &columns,
                           const std::vector<GalerkinProduct::Block> &by_column) {
    const unsigned int rank =
        std::upper_bound(rank_ends.begin(), rank_ends.end(), global[row]) - rank_ends.begin();
    auto &places = parts.places[rank];
    auto &values = parts.values[rank];
    for (const unsigned int column : columns) {
      if (with_places)
        places.emplace_back(global[row], global[column]);
      std::array<double, 9> &block = values.emplace_back();
      for (std::size_t k = 0; k < block.size(); ++k)
        block[k] = by_column[column][k / 3][k % 3];
    }
  });
  return {exchange_items(layout.communicator(), parts.places),
          exchange_items(layout.communicator(), parts.values)};
}

void CoarseLevel::make_matrix(const Mail<std::pair<unsigned int, unsigned int>> &places) {
  const unsigned int first = prolongation.first_owned;
  const auto is_owned = [&](unsigned int node) { return node - first < prolongation.n_owned; };
  std::set<unsigned int> others(prolongation.global_columns.begin() + prolongation.n_owned,
                                prolongation.global_columns.end());
  for (const auto &delivery : places)
    for (const auto &place : delivery.second)
      if (!is_owned(place.second))
        others.insert(place.second);
  const auto first_of = [](GlobalDof node) { return 3 * node; };
  dealii::IndexSet owned(first_of(prolongation.n_global));
  dealii::IndexSet ghosts(owned);
  owned.add_range(first_of(first), first_of(first + prolongation.n_owned));
  for (const unsigned int node : others)
    ghosts.add_range(first_of(node), first_of(node + 1));
  layout.partition =
      std::make_shared<dealii::Utilities::MPI::Partitioner>(owned, ghosts, layout.communicator());
  const auto first_dof = [&](unsigned int node) {
    return layout.partition->global_to_local(first_of(node));
  };
  for (const unsigned int node : prolongation.global_columns)
    first_dofs.push_back(first_dof(node));

  std::vector<std::vector<unsigned int>> rows(prolongation.n_owned);
  for (const auto &delivery : places)
    for (const auto &[row, column] : delivery.second)
      rows[row - first].push_back(first_dof(column));
  std::vector<int> starts{0};
  std::vector<int> columns;
  for (std::vector<unsigned int> &row : rows) {
    row.push_back(starts.size() - 1);
    sort_uniquely(row);
    for (unsigned int i = 0; i < 3; ++i) {
      for (const unsigned int dof : row)
        for (unsigned int j = 0; j < 3; ++j)
          columns.push_back(static_cast<int>(dof + j));
      starts.push_back(static_cast<int>(columns.size()));
    }
  }
  matrix.emplace(SparseMatrix(layout.partition, std::move(starts), std::move(columns)));
  for (const auto &delivery : places)
    for (const auto &[row, column] : delivery.second)
      targets.emplace_back(matrix->stored.position(first_dof(row), first_dof(column)),
                           3 * rows[row - first].size());
  right_side.reinit(layout.partition);
  solution.reinit(layout.partition);
}

void CoarseLevel::make_inverse() {
  for (unsigned int row = 0; row < solution.locally_owned_size(); ++row)
    solution.local_element(row) = matrix->diagonal(row);
  {
    const WithGhosts diagonal(solution);
    for (unsigned int k = 0;
         k < solution.locally_owned_size() + layout.partition->n_ghost_indices(); ++k)
      layout.prescribed.push_back(diagonal.values()[k] == 0);
  }
  if (solution.size() <= surely_direct_unknowns)
    inverse = make_direct_inverse(layout, *matrix, layout.energetic(),
                                  std::numeric_limits<double>::infinity());
  else if (may_factorize && solution.size() <= most_direct_unknowns)
    inverse = make_cheap_direct_inverse(layout, *matrix, layout.energetic(),
                                        most_operations_per_entry * fine_entries);
  may_factorize = inverse != nullptr;
  if (!inverse)
    inverse = make_multigrid_inverse(layout, *matrix, displacement_field);
}

bool CoarseLevel::update() {
  if (prolongation.n_global == 0)
    return true;
  const Parts parts = multiply(!matrix);
  if (!matrix)
    make_matrix(parts.places);
  std::vector<double> &values = matrix->stored.values;
  std::fill(values.begin(), values.end(), 0.0);
  auto target = targets.begin();
  for (const auto &delivery : parts.values)
    for (const std::array<double, 9> &block : delivery.second) {
      const auto [entry, length] = *target++;
      for (int k = 0; k < 9; ++k)
        values[entry + k / 3 * length + k % 3] += block[k];
    }
  for (const unsigned int row : prolongation.doubtful)
    values[matrix->stored.position(row, row)] *= 1 + doubtful_shift;
  if (!inverse)
    make_inverse();
  return inverse->update();
}

std::size_t CoarseLevel::coarsest_size() const {
  const std::size_t below = inverse ? inverse->coarsest_size() : 0;
  return below > 0 ? below : solution.size();
}

void CoarseLevel::correct(const Vector &defect, Vector &x) {
  if (!inverse)
    return;
  padded.assign(lanes * first_dofs.size(), 0);
  restrict_to(nodes, prolongation, defect.begin(), padded.data());
  right_side = 0;
  for (std::size_t column = 0; column < first_dofs.size(); ++column)
    std::copy_n(&padded[lanes * column], 3, right_side.begin() + first_dofs[column]);
  right_side.compress(dealii::VectorOperation::add);
  solution = 0;
  inverse->apply(right_side, solution);
  const WithGhosts known(solution);
  for (std::size_t column = 0; column < first_dofs.size(); ++column)
    std::copy_n(known.values() + first_dofs[column], 3, &padded[lanes * column]);
  prolong_from(nodes, prolongation, padded.data(), x.begin());
}

} // namespace tertium
