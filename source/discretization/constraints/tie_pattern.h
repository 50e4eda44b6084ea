#pragma once

#include "discretization/constraints/elimination.h"
#include "discretization/space.h"

namespace tertium {

/// The entries that ties add to the tangent. A block is one field at one node, and goes by its
/// first unknown. Whole blocks are added, since multigrid needs that.
struct TiePattern {
  /// Collective.
  TiePattern(const Space &space, const std::map<GlobalDof, LinearForm> &followers);
  TiePattern() = default;

  /// The further column blocks of each owned row block.
  std::map<GlobalDof, std::set<GlobalDof>> columns;

  /// All their unknowns.
  std::vector<GlobalDof> unknowns;
};

} // namespace tertium
