#pragma once

#include "discretization/relations/relation.h"

#include <map>
#include <set>

namespace tertium {

/// A sum of multiples of unknowns, and of the values of relations.
struct LinearForm {
  std::map<GlobalDof, double> unknowns;
  std::map<std::size_t, double> values; ///< By the relation's index.

  void add(double factor, const LinearForm &other);
};

/// Relations, solved for one unknown each by Gaussian elimination.
struct Elimination {
  /// None of the unknowns in @p fixed becomes a follower.
  Elimination(const std::vector<Relation> &relations, const std::set<GlobalDof> &fixed);

  /// What each follower equals. No follower is among the unknowns of these.
  std::map<GlobalDof, LinearForm> followers;

  /// By relation: what is left of one that those before it and the fixed unknowns decide. It holds
  /// if that is zero.
  std::map<std::size_t, LinearForm> leftovers;

private:
  void substitute(LinearForm &form);
};

} // namespace tertium
