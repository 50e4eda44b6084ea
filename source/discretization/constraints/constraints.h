#pragma once

#include "discretization/between/gap_ties.h"
#include "discretization/constraints/tie_pattern.h"
#include "solver/nonlinear_system.h"

namespace tertium {

/// A force, followed by a heat flow at index `dimension`.
using Resultant = std::array<double, 4>;

/// All relations between unknowns, turned into the solver's Ties. Every rank holds all of them,
/// except those of meshed media.
class Constraints {
public:
  /// @p is_fixed tells the owned unknowns with a prescribed value. It loses those that hang on
  /// others of the kind. The space gets the ghosts that the ties need. Collective.
  Constraints(Space &space, std::vector<Relation> relations, std::vector<bool> &is_fixed);

  /// Empty if @p dof is no follower.
  Combined leaders_of(GlobalDof dof) const;

  /// The same, but empty for the followers in tied_cells().
  Combined inner_leaders_of(GlobalDof dof) const;

  /// The cells whose ties stay outside the matrix.
  std::vector<TiedCell> tied_cells() const;

  /// The owned followers.
  std::vector<unsigned int> followers() const;

  /// Sets the offsets in @p y, which has its prescribed values already. Throws InputError if those
  /// contradict a relation. Collective.
  void set_offsets(const Instant &instant, Vector &y) const;

  /// Puts the cells of meshed media where their ties want them in the state @p x. Collective.
  void tie_gap_cells(Vector &x) const;

  /// Adds what the relations apply at this rank's followers, where the reduced residual is
  /// @p imbalance, to the resultants of the boundaries and then the extensions.
  void add_reactions(const Vector &imbalance, std::vector<Resultant> &resultants) const;

  const std::vector<Relation> relations;
  Ties ties;
  Ties inner_ties;   ///< All but those of tied_cells().
  Ties hanging_ties; ///< Each hanging node with the nodes of its coarser cell.
  Ties skin_ties;    ///< Each node of a meshed medium with those of the solids that it is tied to.
  TiePattern pattern;

private:
  std::set<GlobalDof> gather_fixed(std::vector<bool> &is_fixed) const;
  bool is_outer(GlobalDof gap_follower) const;
  void link(const TiePattern::Leaders &leaders);
  std::vector<double> values_at(const Instant &instant) const;
  void check_leftovers(const std::vector<double> &values, const Vector &y, double time) const;

  const Space &space;
  Elimination solved;
  GapTies gap_ties;
};

} // namespace tertium
