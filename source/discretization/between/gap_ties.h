#pragma once

#include "discretization/constraints/elimination.h"
#include "discretization/space.h"
#include "solver/ties.h"

namespace tertium {

/// The ties of this rank's cells in meshed media. Those have no ghosts, and their unknowns appear
/// in no other relation, so no other rank needs to know them.
class GapTies {
public:
  /// @p others are the followers of all other relations.
  GapTies(const Space &space, const std::map<GlobalDof, LinearForm> &others);
  GapTies() = default;

  struct Follower {
    Combined on_skin; ///< The unknowns of the solids that it is tied to.
    Combined leaders; ///< The same, with those that follow replaced by their own leaders.
    double offset = 0;
  };

  /// Sets the offsets in @p y, which has those of the @p others already. Collective.
  void set_offsets(const std::map<GlobalDof, LinearForm> &others, Vector &y) const;

  std::map<GlobalDof, Follower> followers;
};

} // namespace tertium
