#pragma once

#include "solver/tangent.h"

namespace tertium {

/// What this rank's tied cells add between their leaders, for a solver that needs every entry.
class TiedEntries {
public:
  /// @p numbers has one for each owned and ghost unknown; those with −1 are left out.
  TiedEntries(const Tangent &tangent, const std::vector<int> &numbers, bool only_lower);

  /// Appends the present values, in the order of #entries.
  void append_values(std::vector<double> &values) const;

  /// Rows and columns as local indices, by row.
  std::vector<std::pair<unsigned int, unsigned int>> entries;

private:
  /// The terms of one leader in one cell.
  struct Share {
    unsigned int leader, cell;
    std::vector<TiedCell::Term>::const_iterator first, last;
  };

  const Tangent &tangent;
  std::vector<Share> shares; // by leader
  std::size_t n_unknowns;
};

} // namespace tertium
