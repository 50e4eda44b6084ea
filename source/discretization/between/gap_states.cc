#include "discretization/between/gap_states.h"

#include "base/collective.h"

#include <unordered_map>

namespace tertium {

SolvedGaps measure_gap_cells(ContactSystem &system, const Vector &x, const Positions &positions) {
  const Space &space = system.space;
  Vector forces(space.partition);
  for (unsigned int medium = 0; medium < space.model.domains.size(); ++medium)
    if (space.model.domains[medium].is_meshed)
      forces += system.medium_forces(WithGhosts(x).values(), medium, system.moduli(medium));

  std::vector<std::pair<unsigned int, GapCellState>> own;
  for (const Cell &cell : space.cells) {
    if (!cell.is_meshed())
      continue;
    const GapCell::Shape shape = space.gaps.mesh->cells[cell.gap_cell].shape(positions);
    const Node &apex = space.node(cell, space.dimension);
    Vector3 force;
    for (unsigned int i = 0; i < space.dimension; ++i)
      force[i] = forces.local_element(space.dof(apex, i));
    const GapCellState state{shape.gap, -force * shape.normal,
                             forces.local_element(apex.dofs[temperature_field]), force.norm()};
    own.emplace_back(cell.gap_cell, state);
  }
  SolvedGaps solved{space.gaps.mesh, std::vector<GapCellState>(space.gaps.mesh->cells.size())};
  for (const auto &[cell, state] : gather_items(space.communicator, own, true))
    solved.states[cell] = state;
  return solved;
}

void open_gap_cells(const Space &space, const std::vector<double> &gaps, Vector &x) {
  for (const Cell &cell : space.cells)
    for (unsigned int v = 0; v < cell.n_nodes() && cell.is_meshed(); ++v) {
      const GapCell &gap = space.gaps.mesh->cells[cell.gap_cell];
      Vector3 move = gap.meshed.centre - space.gaps.skin().nodes[gap.key.node];
      if (v == space.dimension)
        move += (gaps[cell.gap_cell] - gap.height) * gap.meshed.normal;
      for (unsigned int i = 0; i < space.dimension; ++i)
        x.local_element(space.dof(space.node(cell, v), i)) = move[i];
    }
}

RemeshingTransfer::RemeshingTransfer(const ContactSystem &from, ContactSystem &to) : to(to) {
  std::unordered_map<std::uint64_t, unsigned int> old_indices;
  for (unsigned int index = 0; index < from.space.cells.size(); ++index)
    old_indices.emplace(from.space.cells[index].global_index, index);
  std::vector<bool> is_done(to.space.partition->locally_owned_size());
  for (const Cell &cell : to.space.cells) {
    if (cell.is_meshed())
      continue;
    const Cell &old_cell = from.space.cells[old_indices.at(cell.global_index)];
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      for (unsigned int c = 0; c < cell.n_components; ++c)
        if (const unsigned int dof = to.space.dof(to.space.node(cell, a), c);
            to.space.owns(dof) && !is_done[dof]) {
          is_done[dof] = true;
          dofs.emplace_back(from.space.dof(from.space.node(old_cell, a), c), dof);
        }
  }

  to.friction.memory = from.friction.memory;
  for (std::size_t index = 0; index < to.history.tables.size(); ++index) {
    const HistoryTable &old_table = from.history.tables[index];
    HistoryTable &table = to.history.tables[index];
    for (const HistoryTable::Site &site : table.sites) {
      const auto [first, end] =
          old_table.sites_in(old_indices.at(to.space.cells[site.cell].global_index));
      const std::size_t start =
          std::find_if(first, end, [&](auto &old) { return old.face == site.face; })->first;
      const std::size_t count = to.history.points_of(site).size() * table.width();
      std::copy_n(old_table.committed.data() + start, count, table.committed.data() + site.first);
      std::copy_n(old_table.earlier.data() + start, count, table.earlier.data() + site.first);
    }
  }
}

Vector RemeshingTransfer::carried(const Vector &x) const {
  Vector result = to.initial_state();
  for (const auto &[old_dof, dof] : dofs)
    result.local_element(dof) = x.local_element(old_dof);
  to.conditions.constraints().tie_gap_cells(result);
  return result;
}

} // namespace tertium
