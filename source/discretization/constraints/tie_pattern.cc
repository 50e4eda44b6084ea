#include "discretization/constraints/tie_pattern.h"

#include "base/collective.h"

namespace tertium {
namespace {

using Blocks = std::map<GlobalDof, std::set<GlobalDof>>;

Field field_at(const Space &space, GlobalDof dof) {
  return space.field_of(space.component_of(dof));
}

GlobalDof block_at(const Space &space, GlobalDof dof) {
  return dof - (space.component_of(dof) - space.first_component(field_at(space, dof)));
}

/// Adds what one cell's tangent gains to the rows of its owned blocks and of their leaders.
void widen_cell(const Space &space, const Cell &cell, const Blocks &leaders, Blocks &columns) {
  std::vector<GlobalDof> own;
  std::set<GlobalDof> led_to;
  for (unsigned int a = 0; a < cell.n_nodes(); ++a)
    for (const Field field : space.fields_of(cell)) {
      own.push_back(space.partition->local_to_global(space.node(cell, a).dofs[field]));
      if (const auto found = leaders.find(own.back()); found != leaders.end())
        led_to.insert(found->second.begin(), found->second.end());
    }
  if (led_to.empty())
    return;
  for (const GlobalDof row : own) {
    if (!space.partition->in_local_range(row))
      continue;
    columns[row].insert(led_to.begin(), led_to.end());
    if (const auto found = leaders.find(row); found != leaders.end())
      for (const GlobalDof leader : found->second) {
        columns[leader].insert(led_to.begin(), led_to.end());
        columns[leader].insert(own.begin(), own.end());
      }
  }
}

} // namespace

TiePattern::TiePattern(const Space &space, const std::map<GlobalDof, LinearForm> &followers) {
  Blocks leaders;
  for (const auto &[follower, form] : followers)
    for (const auto &term : form.unknowns)
      leaders[block_at(space, follower)].insert(block_at(space, term.first));
  Blocks added;
  for (const Cell &cell : space.cells)
    widen_cell(space, cell, leaders, added);

  // The ghost cells' leaders are ghosts too, for those who assemble with AffineConstraints.
  std::set<GlobalDof> blocks;
  for (const auto &[follower, its_leaders] : leaders)
    if (local_index(space.partition, follower) != no_index)
      blocks.insert(its_leaders.begin(), its_leaders.end());

  const Owners owners(space.partition);
  Mail<std::pair<GlobalDof, GlobalDof>> outgoing;
  for (const auto &[row, its_columns] : added)
    for (const GlobalDof column : its_columns)
      if (space.couples(field_at(space, row), field_at(space, column)))
        outgoing[owners.of(row)].emplace_back(row, column);
  for (const auto &delivery : exchange_items(space.communicator, outgoing))
    for (const auto &[row, column] : delivery.second) {
      columns[row].insert(column);
      blocks.insert(column);
    }
  for (const GlobalDof block : blocks)
    for (unsigned int k = 0; k < space.field_width(field_at(space, block)); ++k)
      unknowns.push_back(block + k);
}

} // namespace tertium
