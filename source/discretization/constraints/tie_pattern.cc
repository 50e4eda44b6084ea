#include "discretization/constraints/tie_pattern.h"

#include "base/parallel/collective.h"
#include "base/sort_uniquely.h"

#include <unordered_map>

namespace tertium {
namespace {

/// Numbers the blocks that ties touch, and lists the columns that each cell adds to their rows.
class TiedBlocks {
public:
  TiedBlocks(const Space &space, const TiePattern::Leaders &leaders) : space(space) {
    for (const auto &[follower, terms] : leaders) {
      std::vector<unsigned int> &blocks = leaders_of[block_at(follower)];
      for (const auto &term : terms)
        blocks.push_back(number(term.first));
      sort_uniquely(blocks);
    }
    for (const Cell &cell : space.cells)
      add_cell(cell);
  }

  /// Calls visit(row, column) once for each pair of blocks.
  template <typename Visit>
  void for_each_entry(const Visit &visit) const {
    std::vector<unsigned int> last_row(all.size(), no_index);
    for (unsigned int row = 0; row < all.size(); ++row)
      for (const unsigned int cell : all[row].cells)
        for (const unsigned int column : cell_columns[cell])
          if (std::exchange(last_row[column], row) != row &&
              space.couples(all[row].field, all[column].field))
            visit(all[row].first, all[column].first);
  }

  struct Block {
    GlobalDof first;
    Field field;
    std::vector<unsigned int> cells; // those that add to its rows
  };
  std::vector<Block> all;

private:
  GlobalDof block_at(GlobalDof dof) const {
    const unsigned int component = space.component_of(dof);
    return dof - (component - space.first_component(space.field_of(component)));
  }

  unsigned int number(GlobalDof dof) {
    const auto [entry, is_new] = numbers.try_emplace(block_at(dof), all.size());
    if (is_new)
      all.push_back({entry->first, space.field_of(space.component_of(dof)), {}});
    return entry->second;
  }

  /// The rows of its owned blocks and of their leaders get all its blocks and all their leaders.
  void add_cell(const Cell &cell) {
    std::vector<GlobalDof> own;
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      for (const Field field : space.fields_of(cell))
        own.push_back(space.partition->local_to_global(space.node(cell, a).dofs[field]));
    if (std::none_of(own.begin(), own.end(),
                     [&](GlobalDof block) { return leaders_of.count(block) > 0; }))
      return;
    std::vector<unsigned int> rows;
    std::vector<unsigned int> &columns = cell_columns.emplace_back();
    for (const GlobalDof block : own) {
      const auto start = static_cast<std::ptrdiff_t>(columns.size());
      columns.push_back(number(block));
      if (const auto found = leaders_of.find(block); found != leaders_of.end())
        columns.insert(columns.end(), found->second.begin(), found->second.end());
      if (space.partition->in_local_range(block))
        rows.insert(rows.end(), columns.begin() + start, columns.end());
    }
    sort_uniquely(rows);
    sort_uniquely(columns);
    for (const unsigned int row : rows)
      all[row].cells.push_back(cell_columns.size() - 1);
  }

  const Space &space;
  std::unordered_map<GlobalDof, unsigned int> numbers;
  std::unordered_map<GlobalDof, std::vector<unsigned int>> leaders_of;
  std::vector<std::vector<unsigned int>> cell_columns;
};

} // namespace

TiePattern::TiePattern(const Space &space, const Leaders &leaders) {
  const TiedBlocks tied(space, leaders);
  const Owners owners(space.partition);
  Mail<std::pair<GlobalDof, GlobalDof>> outgoing;
  tied.for_each_entry(
      [&](GlobalDof row, GlobalDof column) { outgoing[owners.of(row)].emplace_back(row, column); });

  // The ghost cells' leaders are ghosts too, for those who assemble with AffineConstraints.
  std::set<GlobalDof> blocks;
  for (const TiedBlocks::Block &block : tied.all)
    blocks.insert(block.first);
  for (const auto &delivery : exchange_items(space.communicator, outgoing)) {
    auto last = columns.end();
    for (const auto &[row, column] : delivery.second) {
      if (last == columns.end() || last->first != row)
        last = columns.try_emplace(row).first;
      last->second.push_back(column);
      if (!space.partition->in_local_range(column))
        blocks.insert(column);
    }
  }
  for (const GlobalDof block : blocks)
    for (unsigned int k = 0; k < space.field_width(space.field_of(space.component_of(block))); ++k)
      unknowns.push_back(block + k);
}

} // namespace tertium
