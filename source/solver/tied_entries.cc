#include "solver/tied_entries.h"

#include "base/no_index.h"

namespace tertium {

TiedEntries::TiedEntries(const Tangent &tangent, const std::vector<int> &numbers, bool only_lower)
    : tangent(tangent), n_unknowns(numbers.size()) {
  for (unsigned int cell = 0; cell < tangent.cells.size(); ++cell)
    tangent.cells[cell].for_each_leader([&](unsigned int leader, auto first, auto last) {
      if (numbers[leader] >= 0)
        shares.push_back({leader, cell, first, last});
    });
  std::stable_sort(shares.begin(), shares.end(),
                   [](const Share &a, const Share &b) { return a.leader < b.leader; });
  std::vector<unsigned int> last_rows(n_unknowns, no_index);
  for (const Share &share : shares)
    for (const TiedCell::Term &term : tangent.cells[share.cell].terms)
      if (std::exchange(last_rows[term.leader], share.leader) != share.leader &&
          numbers[term.leader] >= 0 &&
          (numbers[term.leader] <= numbers[share.leader] || !only_lower))
        entries.emplace_back(share.leader, term.leader);
}

void TiedEntries::append_values(std::vector<double> &values) const {
  if (shares.empty())
    return;
  std::vector<TiedCell::Stiffness> stiffnesses;
  stiffnesses.reserve(tangent.cells.size());
  for (const TiedCell &cell : tangent.cells)
    stiffnesses.push_back(cell.stiffness(tangent.stored));

  std::vector<double> sums(n_unknowns);
  auto share = shares.begin();
  for (auto entry = entries.begin(); entry != entries.end();) {
    const unsigned int row = entry->first;
    for (auto other = entry; other != entries.end() && other->first == row; ++other)
      sums[other->second] = 0;
    for (; share != shares.end() && share->leader == row; ++share) {
      TiedCell::Row forces{};
      for (auto term = share->first; term != share->last; ++term)
        for (std::size_t j = 0; j < forces.size(); ++j)
          forces[j] += term->weight * stiffnesses[share->cell][term->follower][j];
      for (const auto &[leader, follower, weight] : tangent.cells[share->cell].terms)
        sums[leader] += weight * forces[follower];
    }
    for (; entry != entries.end() && entry->first == row; ++entry)
      values.push_back(sums[entry->second]);
  }
}

} // namespace tertium
