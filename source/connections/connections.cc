#include "connections/connections.h"

#include "connections/attachment/guided_attachment.h"
#include "connections/attachment/turning_attachment.h"
#include "connections/bond/gap_filling.h"

namespace tertium {
namespace {

/// Stands in for a bond whose faces are not yet known, so that its load step can be checked.
class ComingBond final : public Connection {
public:
  ComingBond(const Bond &bond, const BondSurfaces &surfaces) : Connection(bond.title, bond.where) {
    const std::vector<bool> first = surfaces.faces_in(bond.sides[0]);
    const std::vector<bool> second = surfaces.faces_in(bond.sides[1]);
    for (std::size_t face = 0; face < first.size(); ++face)
      if (const unsigned int piece = surfaces.origins[face].piece;
          bond.parts.empty() ? first[face] || second[face] : bond.parts[piece] != no_index)
        joints.emplace(joints.empty() ? piece : joints.begin()->first, piece);
    joints = united(surfaces.space.communicator, joints);
  }

  std::vector<Relation> relations(const std::vector<bool> & /*is_taken*/) override { return {}; }
  bool linearize(const Iterate &, Residual &, TangentMatrix &) override { return true; }
};

/// The active ones. Those that take all come last.
std::vector<const Bond *> bonds_in_order(const Model &model) {
  std::vector<const Bond *> bonds;
  for (const bool takes_all : {false, true})
    for (const Bond &bond : model.bonds)
      if (bond.is_active && bond.takes_all == takes_all)
        bonds.push_back(&bond);
  return bonds;
}

} // namespace

void fill_gaps_of_bonds(Space &space) {
  for (const Bond *bond : bonds_in_order(space.model)) {
    const BondSurfaces surfaces(space, nullptr);
    fill_gaps(surfaces, *bond, space);
  }
}

Connections::Connections(const Space &space, const BondingStates &states) : space(space) {
  add_attachments();
  for (const Bolt &bolt : space.model.bolts)
    all.push_back(&bolts.emplace_back(space, bolt));
  add_bonds(states);
}

void Connections::add_attachments() {
  const Model &model = space.model;
  for (unsigned int index = 0; index < model.boundaries.size(); ++index) {
    if (!model.boundaries[index].attachment)
      continue;
    Pivot &pivot = pivots.emplace_back(space, index);
    if (GuidedAttachment::suits(pivot) || !model.mechanical)
      others.push_back(std::make_unique<GuidedAttachment>(space, pivot));
    else
      others.push_back(std::make_unique<TurningAttachment>(space, pivot));
    all.push_back(others.back().get());
  }
  collectively(space.communicator, [&] { check_claims(); });
}

void Connections::check_claims() const {
  std::map<GlobalDof, const Boundary *> claims;
  for (const Pivot &pivot : pivots)
    for (const PivotFrame::Member &member : pivot.frame.members) {
      if (!pivot.boundary.attachment.is_active)
        break;
      if (const auto [claim, is_new] = claims.emplace(member.dofs.displacement, &pivot.boundary);
          !is_new)
        throw InputError(pivot.boundary.where,
                         pivot.boundary.title + " and " + claim->second->title + " (" +
                             claim->second->where.text() + ") both attach the node at " +
                             point_text(member.position, space.dimension) +
                             ", which can follow one pivot only. Keep them apart with 'Faces', "
                             "'Where' or 'During'.");
    }
}

void Connections::add_bonds(const BondingStates &states) {
  std::set<FaceId> taken; // on rank 0
  const auto take_faces_of = [&](const Linkage &linkage) {
    const std::vector<FaceId> own(linkage.closed_faces.begin(), linkage.closed_faces.end());
    for (const FaceId &face : gather_items(space.communicator, own, false))
      taken.insert(face);
  };
  for (const BoltCut &bolt : bolts)
    take_faces_of(bolt);
  std::shared_ptr<const BondSurfaces> undeformed;
  for (const Bond *bond : bonds_in_order(space.model)) {
    const auto state = bond->is_late ? states.find(bond->title) : states.end();
    if (state == states.end() && !undeformed)
      undeformed = std::make_shared<BondSurfaces>(space, nullptr);
    if (state == states.end() && bond->is_late) {
      all.push_back(others.emplace_back(std::make_unique<ComingBond>(*bond, *undeformed)).get());
      continue;
    }
    BondTie &tie = bonds.emplace_back(
        *bond, bond->is_late ? std::make_shared<BondSurfaces>(space, &state->second) : undeformed,
        taken);
    take_faces_of(tie);
    all.push_back(&tie);
  }
}

Connections::Report Connections::report(const DiscreteSystem &system, const Vector &x) const {
  Report result;
  const auto add = [&](const Columns &more) {
    result.columns.insert(result.columns.end(), more.begin(), more.end());
  };
  for (const Pivot &pivot : pivots)
    add(pivot.columns());
  for (const BoltCut &bolt : bolts)
    add(bolt.columns());
  for (const Bond &bond : space.model.bonds) {
    double heat_across = 0;
    for (const BondTie &tie : bonds)
      if (&tie.bond == &bond)
        for (const auto &entry : result.contacts.emplace_back(tie.contacts(system, x)).totals)
          heat_across += std::abs(entry.second.heat_flow);
    add({{bond.name + ".heat_across", heat_across}});
  }
  return result;
}

std::vector<Point3> Connections::moment_centres() const {
  std::vector<Point3> centres;
  for (const Boundary &boundary : space.model.boundaries)
    centres.push_back(boundary.pivot.value_or(Point3()));
  for (const Pivot &pivot : pivots)
    centres[pivot.index] = pivot.position + pivot.pose.displacement;
  return centres;
}

} // namespace tertium
