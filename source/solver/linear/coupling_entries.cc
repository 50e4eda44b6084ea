#include "solver/linear/coupling_entries.h"

#include "base/no_index.h"

namespace tertium {

CouplingEntries::CouplingEntries(const Couplings &couplings, const std::vector<int> &numbers,
                                 bool only_lower)
    : couplings(couplings), revision(couplings.revision()), n_unknowns(numbers.size()) {
  for (const Couplings::Block &block : couplings.blocks)
    block.for_each_unknown([&](unsigned int unknown, auto first, auto last) {
      if (numbers[unknown] >= 0)
        shares.push_back({unknown, &block, first, last});
    });
  std::stable_sort(shares.begin(), shares.end(),
                   [](const Share &a, const Share &b) { return a.unknown < b.unknown; });
  std::vector<unsigned int> last_rows(n_unknowns, no_index);
  for (const Share &share : shares)
    for (const Couplings::Weight &weight : share.block->weights)
      if (const unsigned int column = weight.unknown;
          std::exchange(last_rows[column], share.unknown) != share.unknown &&
          numbers[column] >= 0 && (numbers[column] <= numbers[share.unknown] || !only_lower))
        entries.emplace_back(share.unknown, column);
}

std::vector<double> CouplingEntries::values() const {
  Assert(revision == couplings.revision(), dealii::ExcMessage("The couplings have been replaced."));
  std::vector<double> values;
  values.reserve(entries.size());
  std::vector<double> sums(shares.empty() ? 0 : n_unknowns);
  auto share = shares.begin();
  for (auto entry = entries.begin(); entry != entries.end();) {
    const unsigned int row = entry->first;
    for (auto other = entry; other != entries.end() && other->first == row; ++other)
      sums[other->second] = 0;
    for (; share != shares.end() && share->unknown == row; ++share) {
      Couplings::Values forces{};
      for (auto weight = share->first; weight != share->last; ++weight)
        for (unsigned int j = 0; j < share->block->size; ++j)
          forces[j] += weight->value * share->block->stiffness[weight->variable][j];
      for (const auto &[unknown, variable, weight] : share->block->weights)
        sums[unknown] += weight * forces[variable];
    }
    for (; entry != entries.end() && entry->first == row; ++entry)
      values.push_back(sums[entry->second]);
  }
  return values;
}

} // namespace tertium
