#include "solver/linear/couplings.h"

#include <algorithm>

namespace tertium {

Couplings::Values Couplings::times(const Stiffness &stiffness, const Values &variables,
                                   unsigned int size) {
  Values product{};
  for (unsigned int i = 0; i < size; ++i)
    for (unsigned int j = 0; j < size; ++j)
      product[i] += stiffness[i][j] * variables[j];
  return product;
}

void Couplings::replace(unsigned int group, std::vector<Block> fresh) {
  groups[group] = {0, static_cast<unsigned int>(fresh.size())};
  for (auto &[other, range] : groups) {
    if (other == group)
      continue;
    const unsigned int start = fresh.size();
    for (unsigned int index = range.begin; index < range.end; ++index)
      for (Weight &weight : fresh.emplace_back(std::move(blocks[index])).weights)
        weight.unknown = reach->local_to_global(weight.unknown);
    range = {start, start + range.size()};
  }
  blocks = std::move(fresh);

  std::vector<GlobalDof> unknowns;
  for (Block &block : blocks)
    for (const Weight &weight : block.weights) {
      Assert(weight.variable < block.size && block.size <= max_size, dealii::ExcInternalError());
      unknowns.push_back(weight.unknown);
    }
  reach = with_other_ghosts(reach, std::move(unknowns));
  for (Block &block : blocks) {
    for (Weight &weight : block.weights)
      weight.unknown = reach->global_to_local(weight.unknown);
    std::stable_sort(block.weights.begin(), block.weights.end(),
                     [](const Weight &a, const Weight &b) { return a.unknown < b.unknown; });
  }
  known.reinit(reach);
  sums.reinit(reach);
  has_blocks = dealii::Utilities::MPI::max(blocks.size(), reach->get_mpi_communicator()) > 0;
  ++n_replacements;
}

void Couplings::clear_stiffnesses() {
  for (Block &block : blocks)
    block.stiffness = {};
}

void Couplings::add_product(Range rows, const Vector &y, Vector &product) const {
  if (!has_blocks)
    return;
  std::copy(y.begin(), y.end(), known.begin());
  const WithGhosts all(known);
  sums = 0;
  for (const Block &block : blocks) {
    if (block.stiffness == Stiffness{}) // As in most cells of a meshed medium, which are open.
      continue;

    Values variables{};
    for (const auto &[unknown, variable, weight] : block.weights)
      variables[variable] += weight * all.values()[unknown];
    const Values forces = times(block.stiffness, variables, block.size);
    for (const auto &[unknown, variable, weight] : block.weights)
      sums.begin()[unknown] += weight * forces[variable];
  }
  sums.compress(dealii::VectorOperation::add);
  for (unsigned int row = rows.begin; row < rows.end; ++row)
    product.local_element(row) += sums.local_element(row);
}

Vector Couplings::diagonal() const {
  Vector entries(reach);
  for (const Block &block : blocks)
    block.for_each_unknown([&](unsigned int unknown, auto first, auto last) {
      for (auto row = first; row != last; ++row)
        for (auto column = first; column != last; ++column)
          entries.local_element(unknown) +=
              row->value * block.stiffness[row->variable][column->variable] * column->value;
    });
  entries.compress(dealii::VectorOperation::add);
  return entries;
}

} // namespace tertium
