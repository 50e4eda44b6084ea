#pragma once

#include "connections/attachment/pivot.h"
#include "connections/bolt/bolt_cut.h"
#include "connections/bond/bond_tie.h"

#include <list>

namespace tertium {

/// The states in which bonds were made after the first load step, by the title of each.
using BondingStates = std::map<std::string, Vector>;

/// Closes the gaps of the bonds that act from the start. Call it once, on a new space. Collective.
void fill_gaps_of_bonds(Space &space);

/// The attachments, bolts and bonds of the present load step.
class Connections {
public:
  /// A bond that begins late and is not among the @p states yet is taken to hold its parts
  /// together. Throws InputError. Collective.
  Connections(const Space &space, const BondingStates &states);
  Connections(const Connections &) = delete;
  Connections &operator=(const Connections &) = delete;

  /// Those of the last iterate, at which the @p system is linearized. Collective.
  struct Report {
    Columns columns;
    std::vector<PartContacts> contacts;
  };
  Report report(const DiscreteSystem &system, const Vector &x) const;

  /// For each boundary, the point that its moments are taken about at that iterate.
  std::vector<Point3> moment_centres() const;

  std::vector<Connection *> all; ///< In the order in which they claim their nodes.

private:
  void add_attachments();
  void check_claims() const;
  void add_bonds(const BondingStates &states);

  const Space &space;
  std::list<Pivot> pivots;
  std::vector<std::unique_ptr<Connection>> others;
  std::list<BoltCut> bolts;
  std::list<BondTie> bonds;
};

} // namespace tertium
