#pragma once

#include "connections/bond/mortar_rows.h"
#include "contact/part_contact.h"
#include "terms/discrete_system.h"

namespace tertium {

/// A bond: relations for the jumps across it. With a conductance, a term takes the place of those
/// for the temperature.
class BondTie final : public Connection {
public:
  /// It leaves the @p taken faces alone. Throws InputError if it finds too little to glue.
  /// Collective.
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
  void check_cover(const std::vector<double> &covers) const;
  Relation relation_of(const MortarRow &row, unsigned int component) const;

  /// Out of the secondary side, for each of the #conducting rows. Collective.
  std::vector<double> heat_flows(const Vector &x) const;

  /// Calls visit(local index, heat flow) for the owned nodes of each of those rows.
  template <typename Visit>
  void spread(const std::vector<double> &flows, const Visit &visit) const;

  /// Those that this rank has the blocks of.
  Range own_rows() const;

  const std::shared_ptr<const BondSurfaces> surfaces;
  const Space &space = surfaces->space;
  const Skin &skin = surfaces->skin();
  std::vector<MortarPair> pairs; // until the relations are made
  std::vector<MortarRow> conducting;

  /// For each relation: its component, and its row without the weights.
  std::vector<std::pair<unsigned int, MortarRow>> tied;
};

} // namespace tertium
