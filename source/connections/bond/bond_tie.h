#pragma once

#include "connections/bond/bond_rows.h"
#include "terms/discrete_system.h"

namespace tertium {

/// A bond: relations for the jumps across it. With a conductance, a term takes the place of those
/// for the temperature. Rank 0 makes its rows, and then hands them out.
class BondTie final : public Connection {
public:
  /// It leaves the @p taken faces alone, which rank 0 gives. Throws InputError if it finds too
  /// little to glue. Collective.
  BondTie(const Bond &bond, std::shared_ptr<const BondSurfaces> surfaces,
          const std::set<FaceId> &taken);

  std::vector<Relation> relations(const std::vector<bool> &is_taken) override;
  std::vector<Couplings::Block> blocks() const override;
  void add_applied(const Vector &x, Vector &forces) const override;
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;

  /// What it passes between each two parts. The @p system must be linearized at @p x. Collective.
  PartContacts contacts(const DiscreteSystem &system, const Vector &x) const;

  const Bond &bond;

private:
  /// Returns the share of each face that is glued.
  std::vector<double> glue(const std::set<FaceId> &taken);
  void check_cover(const std::vector<double> &covers);
  Relation relation_of(const MortarRow &row, unsigned int component) const;

  /// Out of the secondary side, for each of this rank's conducting rows. Collective.
  std::vector<double> heat_flows(const Vector &x) const;

  /// Adds those at the nodes, times a @p sign, and their magnitudes if asked to. Collective.
  void add_heat_flows(const Vector &x, double sign, Vector &flows, Vector *magnitudes) const;

  const Space &space;

  // Until the relations are made.
  std::shared_ptr<const BondSurfaces> surfaces;
  std::vector<MortarPair> pairs;
  std::vector<MortarRow> conducting;

  std::optional<BondRows> rows; // from then on
};

} // namespace tertium
