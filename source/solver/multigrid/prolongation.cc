#include "solver/multigrid/prolongation.h"

#include "base/parallel/collective.h"

#include <numeric>

namespace tertium {

void Prolongation::own(unsigned int count, MPI_Comm communicator) {
  n_owned = count;
  MPI_Scan(&n_owned, &first_owned, 1, MPI_UNSIGNED, MPI_SUM, communicator);
  first_owned -= n_owned;
  n_global = dealii::Utilities::MPI::sum(n_owned, communicator);
}

void Prolongation::complete(const SystemLayout &layout, const NodeSlots &nodes) {
  const Partition &partition = layout.partition;
  std::vector<GlobalDof> wanted;
  for (unsigned int slot = nodes.n_owned; slot < nodes.size(); ++slot)
    wanted.push_back(partition->local_to_global(nodes.first_dofs[slot]));
  Mail<Block> answers;
  for (const auto &[rank, asked] : sent_to_owners(partition, wanted))
    for (const GlobalDof dof : asked) {
      const Row own = row(nodes.of_dofs[partition->global_to_local(dof)]);
      answers[rank].insert(answers[rank].end(), own.begin(), own.end());
      answers[rank].push_back({no_index, {}});
    }
  for (const auto &answer : exchange_items(layout.communicator(), answers))
    for (const Block &block : answer.second)
      if (block.column == no_index)
        starts.push_back(blocks.size());
      else
        blocks.push_back(block);

  global_columns.resize(n_owned);
  std::iota(global_columns.begin(), global_columns.end(), first_owned);
  std::map<unsigned int, unsigned int> ghosts;
  for (Block &block : blocks) {
    if (block.column - first_owned < n_owned) {
      block.column -= first_owned;
      continue;
    }
    const auto [entry, is_new] = ghosts.try_emplace(block.column, global_columns.size());
    if (is_new)
      global_columns.push_back(block.column);
    block.column = entry->second;
  }
}

Prolongation interpolate_vertices(const SystemLayout &layout, const NodeSlots &nodes) {
  std::vector<std::vector<std::pair<unsigned int, double>>> parents(nodes.n_owned);
  for (const auto &[follower, leader, weight] : layout.between_vertices)
    parents[nodes.of_dofs[follower]].emplace_back(leader, weight);

  // A vertex that is held or tied keeps its unknowns, for the sake of the nodes next to it.
  const auto is_free = [&](unsigned int node, unsigned int i) {
    return !layout.prescribed[nodes.first_dofs[node] + i];
  };
  Vector uses(layout.partition);
  for (const Ties::Link &link : layout.between_vertices)
    uses.local_element(link.leader) = 1;
  uses.compress(dealii::VectorOperation::add);
  std::vector<unsigned int> vertices;
  for (unsigned int node = 0; node < nodes.n_owned; ++node)
    if (const unsigned int dof = nodes.first_dofs[node]; uses.local_element(dof) > 0) {
      vertices.push_back(dof);
      parents[node] = {{dof, 1}};
    }
  const std::vector<int> numbers = number_consecutively(layout.partition, vertices);

  Prolongation result;
  result.own(vertices.size(), layout.communicator());
  for (unsigned int node = 0; node < nodes.n_owned; ++node) {
    for (const auto &[vertex, weight] : parents[node]) {
      Prolongation::Block &block = result.blocks.emplace_back();
      block.column = numbers[vertex];
      for (unsigned int i = 0; i < nodes.dimension; ++i)
        block.rows[i][i] = is_free(node, i) ? static_cast<float>(weight) : 0;
    }
    result.starts.push_back(result.blocks.size());
  }

  const std::size_t size = layout.fields[displacement_field].size();
  result.rigid_modes.resize(std::size_t{layout.n_rigid_modes} * 3 * vertices.size());
  for (std::size_t k = 0; k < vertices.size(); ++k)
    for (unsigned int i = 0; i < nodes.dimension; ++i) {
      for (std::size_t mode = 0; mode < layout.n_rigid_modes; ++mode)
        result.rigid_modes[3 * (mode * vertices.size() + k) + i] =
            layout.rigid_modes[mode * size + vertices[k] + i];
      if (layout.prescribed[vertices[k] + i])
        result.doubtful.push_back(3 * k + i);
    }
  result.complete(layout, nodes);
  return result;
}

} // namespace tertium
