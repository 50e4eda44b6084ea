#pragma once

#include "base/parallel/sharing.h"
#include "discretization/constraints/linkage.h"
#include "discretization/constraints/tie_pattern.h"
#include "discretization/relations/relation_share.h"
#include "solver/ties.h"

namespace tertium {

/// A force, followed by a heat flow at index `dimension`.
using Resultant = std::array<double, 4>;

/// All relations between unknowns, turned into the solver's Ties. Rank 0 solves them once,
/// and each rank keeps those that concern its unknowns.
class Constraints {
public:
  /// Rank 0 gives @p all. @p is_fixed tells the owned unknowns with a prescribed value. It loses
  /// those that hang on others of the kind. The space gets the ghosts that the ties need.
  /// Collective.
  Constraints(Space &space, const std::vector<Relation> &all, const Linkages &linkages,
              std::vector<bool> &is_fixed);

  /// This rank's.
  const std::vector<Relation> &relations() const { return share.relations; }

  /// The number of each of those among all.
  const std::vector<std::uint64_t> &numbers() const { return share.numbers; }

  /// Those of the followers among any @p dofs. Collective.
  TiePattern::Leaders leaders_among(std::vector<GlobalDof> dofs) const;

  /// For an owned or ghost unknown. Empty if it is no follower.
  Combined leaders_of(GlobalDof dof) const;

  /// The owned followers.
  std::vector<unsigned int> followers() const;

  /// Sets the offsets in @p y, which has its prescribed values already. Throws InputError if those
  /// contradict a relation. Collective.
  void set_offsets(const Instant &instant, Vector &y) const;

  /// Adds what the relations apply at this rank's followers, where the residual is @p reduced, to
  /// the resultants of the boundaries and then the extensions. Collective.
  void add_reactions(const Vector &reduced, std::vector<Resultant> &resultants) const;

  /// What the relations of one of those sources, or of a linkage, apply to each owned unknown.
  /// Collective.
  Vector reactions_of(unsigned int source, const Vector &reduced) const;
  Vector reactions_of(const Linkage &linkage, const Vector &reduced) const;

  /// The force in each relation of a @p linkage that this rank has, by its number. Collective.
  std::map<unsigned int, double> multipliers_of(const Linkage &linkage,
                                                const Vector &reduced) const;

  /// What the supports and relations apply to each unknown, where the reduced residual is
  /// @p imbalance. Collective.
  Vector nodal_reactions(const Vector &imbalance, const std::vector<bool> &is_prescribed) const;

  /// On every rank, a relation for each period that all others are made of.
  std::vector<Relation> basic_periods;

  Ties ties;
  Ties hanging_ties; ///< Each hanging node with the nodes of its coarser cell.
  TiePattern pattern;

private:
  void link();
  void add_values_of(unsigned int extension, double time, std::vector<double> &values) const;
  std::vector<double> values_at(const Instant &instant) const;
  void check_leftovers(const std::vector<double> &values, const Vector &y, double time) const;

  /// This rank's share of the force in each relation.
  std::vector<double> multipliers(const Vector &reduced) const;
  std::vector<double> whole_multipliers(const Vector &reduced) const; // Collective.

  /// no_index for a relation that belongs to no boundary or extension.
  unsigned int source_of(const Relation &relation) const;

  /// Null for a relation that belongs to none.
  const Linkage *linkage_of(const Relation &relation) const;

  Vector reactions_where(const std::function<bool(const Relation &)> &counts,
                         const Vector &reduced) const;

  const Space &space;
  const Linkages &linkages;
  RelationShare share;
  Sharing sharing;                           // of the relations
  TiePattern::Leaders leaders;               // of the owned and ghost followers
  std::vector<std::size_t> extension_hashes; // of the terms that each gives on this rank
};

} // namespace tertium
