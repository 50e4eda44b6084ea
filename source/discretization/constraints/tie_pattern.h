#pragma once

#include "discretization/relations/elimination.h"
#include "discretization/space.h"

namespace tertium {

/// The entries that ties add to the tangent. A block is one field at one node, and goes by its
/// first unknown. Whole blocks are added, since multigrid needs that.
struct TiePattern {
  using Leaders = std::map<GlobalDof, Combined>;

  /// @p leaders has those of the owned and ghost followers. Collective.
  TiePattern(const Space &space, const Leaders &leaders);
  TiePattern() = default;

  /// The further column blocks of each owned row block. Some may be there twice.
  std::map<GlobalDof, std::vector<GlobalDof>> columns;

  /// All their unknowns.
  std::vector<GlobalDof> unknowns;
};

} // namespace tertium
