#include "solver/multigrid/coupling_springs.h"

#include "base/parallel/collective.h"

#include <numeric>

namespace tertium {
namespace {

// A spring's stiffness is taken over that of the nodes which it holds.

/// Above this a spring is solved for exactly.
constexpr double stiff_spring = 0.2;

/// What the coarse level gets at the most.
constexpr double coarse_stiffness = 3;

constexpr double jacobi_weight = 0.55;

/// A pivot below this share of the first is roundoff.
constexpr double least_pivot = 1e-13;

/// A row with this many times more on the other variables than on the first vector is no spring,
/// but the turning of its force.
constexpr double longest_lever = 8;

using SpringRows = std::array<Couplings::Values, 3>;

/// The rows of a Cholesky factorization that takes its pivots from the stiff variables, three by
/// three. Their number depends on the block's shape alone.
std::vector<SpringRows> factor_stiff_part(const Couplings::Block &block, unsigned int dimension) {
  Couplings::Stiffness rest = block.stiffness;
  const std::size_t size = block.n_displacements;
  const std::size_t n_pivots =
      block.n_constraints > 0 ? size : std::min<std::size_t>(dimension, size);
  const std::size_t n_rows = block.n_constraints > 0 ? block.n_constraints : n_pivots;
  std::vector<SpringRows> rows((n_rows + 2) / 3);
  double floor = 0;
  for (unsigned int k = 0; k < n_rows; ++k) {
    std::size_t pivot = 0;
    for (std::size_t i = 0; i < n_pivots; ++i)
      pivot = rest[i][i] > rest[pivot][pivot] ? i : pivot;
    const auto [least, most] = std::minmax_element(rest[pivot].begin(), rest[pivot].begin() + size);
    if (!(rest[pivot][pivot] > floor) ||
        (k > 0 && std::max(-*least, *most) > longest_lever * rest[pivot][pivot]))
      break;
    floor = std::max(floor, least_pivot * rest[pivot][pivot]);
    Couplings::Values &row = rows[k / 3][k % 3];
    for (std::size_t j = 0; j < size; ++j)
      row[j] = rest[pivot][j] / std::sqrt(rest[pivot][pivot]);
    for (std::size_t i = 0; i < n_pivots; ++i)
      for (std::size_t j = 0; j < size; ++j)
        rest[i][j] -= row[i] * row[j];
  }
  return rows;
}

} // namespace

std::vector<CouplingSprings::Entry> CouplingSprings::split_blocks() {
  std::vector<Entry> stiff;
  n_own = 0;
  softened.clear();
  for (const Couplings::Block &block : tangent.couplings->blocks)
    for (const SpringRows &factor : factor_stiff_part(block, layout.components)) {
      std::vector<Column> &columns = softened.emplace_back();
      std::array<double, 3> stiffnesses{};
      block.for_each_unknown([&](unsigned int unknown, auto first, auto last) {
        if (compliance.local_element(unknown) == 0)
          return;
        Column &column = columns.emplace_back(Column{unknown, {}});
        for (std::size_t k = 0; k < 3; ++k) {
          for (auto weight = first; weight != last; ++weight)
            column.entries[k] += weight->value * factor[k][weight->variable];
          stiffnesses[k] += std::pow(column.entries[k], 2) * compliance.local_element(unknown);
        }
      });
      for (std::size_t k = 0; k < 3; ++k) {
        const bool is_stiff = stiffnesses[k] > stiff_spring;
        const double softening = 1 / std::sqrt(1 + stiffnesses[k] / coarse_stiffness);
        for (Column &column : columns) {
          if (is_stiff)
            stiff.push_back({n_own, column.unknown, column.entries[k]});
          column.entries[k] *= softening;
        }
        n_own += is_stiff ? 1 : 0;
      }
    }
  return stiff;
}

void CouplingSprings::send_to_owners(const std::vector<Entry> &own) {
  const Partition &partition = tangent.couplings->reach;
  const GlobalDof count = n_own;
  GlobalDof end = 0;
  MPI_Scan(&count, &end, 1, DEAL_II_DOF_INDEX_MPI_TYPE, MPI_SUM, layout.communicator());
  const Owners owners(partition);
  Mail<Entry> outgoing;
  for (const auto &[spring, row, value] : own) {
    const GlobalDof dof = partition->local_to_global(row);
    const unsigned int rank = owners.of(dof);
    outgoing[rank].push_back(
        {end - n_own + spring, static_cast<unsigned int>(dof - owners.first_of(rank)), value});
  }
  entries = joined(exchange_items(layout.communicator(), outgoing));

  dealii::IndexSet owned(dealii::Utilities::MPI::sum(count, layout.communicator()));
  if (owned.size() == 0) { // deal.II 9.4 cannot share out nothing.
    forces.reinit(0);
    return;
  }
  dealii::IndexSet ghosts(owned);
  owned.add_range(end - count, end);
  for (auto entry = entries.begin(); entry != entries.end(); ++entry)
    if (entry == entries.begin() || entry->spring != (entry - 1)->spring)
      ghosts.add_index(entry->spring);
  ghosts.subtract_set(owned);
  forces.reinit(owned, ghosts, layout.communicator());
  for (Entry &entry : entries)
    entry.spring = forces.get_partitioner()->global_to_local(entry.spring);
}

bool CouplingSprings::factorize() {
  // The forces solve (I + B D⁻¹ Bᵀ) λ = B x. Each rank gives the part from its own rows of D.
  std::vector<std::size_t> starts(layout.fields[displacement_field].size() + 2);
  for (const Entry &entry : entries)
    ++starts[entry.row + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Entry> by_row(entries.size());
  for (const Entry &entry : entries)
    by_row[starts[entry.row + 1]++] = entry;
  for (unsigned int row = 0; row + 2 < starts.size(); ++row)
    if (starts[row + 1] > starts[row])
      rows.push_back(row);

  const Partition &partition = forces.get_partitioner();
  const auto number_of = [&](GlobalDof local) {
    return static_cast<int>(partition->local_to_global(local));
  };
  std::vector<int> springs;
  for (unsigned int spring = 0; spring < n_own; ++spring)
    springs.push_back(number_of(spring));
  std::vector<int> others = springs;
  std::vector<double> values(springs.size(), 1);
  std::vector<std::size_t> places(n_own + partition->n_ghost_indices()); // in the values, from 1
  std::size_t row_start = 0;
  for (auto entry = entries.begin(); entry != entries.end(); ++entry) {
    if (entry == entries.begin() || entry->spring != (entry - 1)->spring)
      row_start = values.size();
    const double factor = jacobi_weight * compliance.local_element(entry->row) * entry->value;
    for (const Entry *other = &by_row[starts[entry->row]];; ++other) {
      if (places[other->spring] <= row_start) {
        springs.push_back(number_of(entry->spring));
        others.push_back(number_of(other->spring));
        values.push_back(0);
        places[other->spring] = values.size();
      }
      values[places[other->spring] - 1] += factor * other->value;
      if (other->spring == entry->spring)
        break;
    }
  }

  const bool is_same = pattern && pattern->has_entries(springs, others);
  if (dealii::Utilities::MPI::min(is_same ? 1 : 0, layout.communicator()) == 0) {
    factors.reset();
    pattern.emplace(layout.communicator(), n_own, std::move(springs), std::move(others), true);
    factors = Factorization::make(*pattern, false);
  }
  return factors->factorize(values);
}

bool CouplingSprings::update() {
  if (!tangent.couplings->exist() && compliance.size() == 0)
    return true; // There have never been any.
  compliance.reinit(tangent.couplings->reach);
  for (unsigned int row = 0; row < layout.fields[displacement_field].end; ++row) {
    const double diagonal = std::abs(tangent.solid_diagonal(row));
    compliance.local_element(row) = layout.prescribed[row] || diagonal == 0 ? 0 : 1 / diagonal;
  }
  const WithGhosts all(compliance);
  send_to_owners(split_blocks());
  rows.clear();
  return !exist() || factorize();
}

void CouplingSprings::mark_nodes(const NodeSlots &nodes, std::vector<bool> &is_held) const {
  for (const unsigned int row : rows)
    is_held[nodes.of_dofs[row]] = true;
}

void CouplingSprings::relax(const Vector &defect, Vector &x) {
  for (const unsigned int row : rows)
    x.local_element(row) +=
        jacobi_weight * compliance.local_element(row) * defect.local_element(row);
  forces.zero_out_ghost_values();
  forces = 0;
  for (const auto &[spring, row, value] : entries)
    forces.local_element(spring) += value * x.local_element(row);
  forces.compress(dealii::VectorOperation::add);
  std::vector<double> stretches(forces.begin(), forces.end());
  factors->solve(stretches);
  std::copy(stretches.begin(), stretches.end(), forces.begin());
  forces.update_ghost_values();
  for (const auto &[spring, row, value] : entries)
    x.local_element(row) -=
        jacobi_weight * compliance.local_element(row) * value * forces.local_element(spring);
}

void CouplingSprings::subtract_forces(Vector &defect) const {
  for (const auto &[spring, row, value] : entries)
    defect.local_element(row) -= value * forces.local_element(spring);
}

} // namespace tertium
