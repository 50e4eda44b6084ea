#pragma once

#include "discretization/relations/elimination.h"

namespace tertium {

/// What one rank needs of all relations, once they are solved.
struct RelationShare {
  /// Those with an owned unknown, and those whose values the forms below have.
  std::vector<Relation> relations;
  std::vector<std::uint64_t> numbers; ///< Of each among all, rising.

  /// As in Elimination, by the indices here. The followers are the owned ones, and a leftover is
  /// with the owner of its relation's first unknown.
  std::map<GlobalDof, LinearForm> followers;
  std::map<std::size_t, LinearForm> leftovers;
};

/// Rank 0 has @p all relations and has @p solved them. Collective.
RelationShare share_out(const Partition &partition, const std::vector<Relation> &all,
                        const Elimination &solved);

} // namespace tertium
