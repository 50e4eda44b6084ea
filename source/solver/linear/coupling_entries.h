#pragma once

#include "solver/linear/couplings.h"

namespace tertium {

/// What this rank's couplings add between some unknowns, for a solver that needs every entry. It
/// holds until their next Couplings::replace().
class CouplingEntries {
public:
  /// @p numbers has one for each unknown of their reach; those with −1 are left out.
  CouplingEntries(const Couplings &couplings, const std::vector<int> &numbers, bool only_lower);

  /// The present ones, in the order of #entries.
  std::vector<double> values() const;

  /// Rows and columns as local indices of the reach, by row.
  std::vector<std::pair<unsigned int, unsigned int>> entries;

private:
  /// The weights of one unknown in one block.
  struct Share {
    unsigned int unknown;
    const Couplings::Block *block;
    std::vector<Couplings::Weight>::const_iterator first, last;
  };

  const Couplings &couplings;
  const std::size_t revision, n_unknowns;
  std::vector<Share> shares; // by unknown
};

} // namespace tertium
