#include "connections/bond/bond_tie.h"

#include "base/text.h"

namespace tertium {
namespace {

/// A face counts as glued wholly from the first share on, and as touched from the second. Two
/// meshes of one round outline differ by a few per cent of the faces along it.
constexpr double whole_cover = 0.9;
constexpr double touching_cover = 0.01;

/// Of a named side: the least cover of any face, and of all together.
constexpr double least_named_cover = 0.5;
constexpr double least_cover_of_side = 0.95;

} // namespace

BondTie::BondTie(const Bond &bond, std::shared_ptr<const BondSurfaces> given,
                 const std::set<FaceId> &taken)
    : Connection(bond.title, bond.where), bond(bond), surfaces(std::move(given)),
      pairs(surfaces->pairs_of(bond, taken)) {
  std::vector<MortarRow> rows = mortar_rows(skin, pairs, std::vector<bool>(skin.nodes.size()));
  if (rows.empty())
    throw InputError(
        where, title + " finds nothing to glue. " +
                   (pairs.empty() ? "Check that it names parts that touch and that no other Bond "
                                    "glues, or raise its 'Distance' to the width of their gap."
                                  : "Its sides overlap by less than half a face. Use smaller "
                                    "cells there."));
  const std::vector<double> covers = covers_of(skin, pairs);
  if (bond.parts.empty())
    check_cover(covers);
  for (std::size_t face = 0; face < covers.size(); ++face) {
    if (covers[face] > whole_cover)
      closed_faces.insert(surfaces->origins[face].id);
    for (const unsigned int node : skin.faces[face].nodes)
      if (covers[face] > touching_cover)
        seam.insert(surfaces->dofs[node].temperature);
  }
  for (const MortarRow &row : rows)
    joints.emplace(surfaces->origins[row.face].piece, surfaces->origins[row.opposite].piece);
  if (bond.conductance && space.model.thermal)
    conducting = std::move(rows);
}

void BondTie::check_cover(const std::vector<double> &covers) const {
  std::pair<double, unsigned int> best{-1, 0}; // the glued share of a side, and its loosest face
  for (const std::vector<unsigned int> &groups : bond.sides) {
    const std::vector<bool> is_named = surfaces->faces_in(groups);
    double whole = 0, glued = 0;
    unsigned int loosest = no_index;
    for (unsigned int face = 0; face < covers.size(); ++face)
      if (is_named[face]) {
        whole += skin.faces[face].area;
        glued += skin.faces[face].area * covers[face];
        loosest = loosest == no_index || covers[face] < covers[loosest] ? face : loosest;
      }
    if (glued > least_cover_of_side * whole && covers[loosest] > least_named_cover)
      return;
    best = std::max(best, {glued / whole, loosest});
  }
  const SkinFace &face = skin.faces[best.second];
  throw InputError(
      where,
      formatted("%s leaves %s of its smaller side loose, as at %s. One of its two face "
                "groups must be glued wholly. Raise its 'Distance', or name regions under "
                "'Between' to glue only what touches.",
                title, percentage(1 - best.first),
                point_text(Point3(FaceSample(face, skin.nodes, skin.centre_of(face)).position),
                           space.dimension)));
}

Relation BondTie::relation_of(const MortarRow &row, unsigned int component) const {
  const GlobalDof follower = surfaces->dofs[row.node].of(component, space.dimension);
  Relation relation{{Relation::link, 0, Point3(skin.nodes[row.node]), {}}, {{follower, 0}}};
  relation.is_strict = false;
  double sum = 0;
  for (const auto &[node, weight] : row.weights) {
    relation.terms.emplace_back(surfaces->dofs[node].of(component, space.dimension), weight);
    sum += weight;
    if (component < space.dimension)
      relation.direction[0] += weight * surfaces->displacements[node][component];
  }
  relation.terms.front().second = -sum; // That of the weights which were dropped as roundoff.
  return relation;
}

std::vector<Relation> BondTie::relations(const std::vector<bool> &is_taken) {
  const unsigned int dimension = space.dimension;
  std::vector<Relation> all;
  for (unsigned int c = 0; c <= dimension; ++c) {
    if (!space.solves_for(c) || (c == dimension && bond.conductance))
      continue;
    std::vector<GlobalDof> dofs;
    for (std::size_t node = 0; node < skin.nodes.size(); ++node)
      dofs.push_back(surfaces->dofs[node].of(c, dimension));
    const std::set<GlobalDof> taken = flagged_among(space, is_taken, dofs);
    std::vector<bool> by_node;
    for (const GlobalDof dof : dofs)
      by_node.push_back(taken.count(dof) > 0);
    for (MortarRow &row : with_free_nodes(skin, mortar_rows(skin, pairs, by_node), by_node)) {
      if (c < dimension)
        bridge_gap(*surfaces, row);
      all.push_back(relation_of(row, c));
      row.weights.clear();
      tied.emplace_back(c, row);
    }
  }
  pairs = {};
  return all;
}

Range BondTie::own_rows() const {
  namespace mpi = dealii::Utilities::MPI;
  const auto first_of = [&](unsigned int rank) {
    return static_cast<unsigned int>(conducting.size() * rank /
                                     mpi::n_mpi_processes(space.communicator));
  };
  const unsigned int rank = mpi::this_mpi_process(space.communicator);
  return {first_of(rank), first_of(rank + 1)};
}

std::vector<Couplings::Block> BondTie::blocks() const {
  const Range rows = own_rows();
  std::vector<Couplings::Block> result(rows.size());
  for (unsigned int k = 0; k < rows.size(); ++k) {
    result[k].size = 1;
    for (const auto &[node, weight] : conducting[rows.begin + k].weights)
      result[k].weights.push_back({surfaces->dofs[node].temperature, 0, weight});
  }
  return result;
}

std::vector<double> BondTie::heat_flows(const Vector &x) const {
  std::vector<double> flows;
  for (const MortarRow &row : conducting) {
    double jump = 0;
    for (const auto &[dof, weight] : relation_of(row, space.dimension).terms)
      jump += space.partition->in_local_range(dof) ? weight * x(dof) : 0;
    flows.push_back(*bond.conductance * row.area * jump);
  }
  dealii::Utilities::MPI::sum(flows, space.communicator, flows);
  return flows;
}

template <typename Visit>
void BondTie::spread(const std::vector<double> &flows, const Visit &visit) const {
  for (std::size_t k = 0; k < flows.size(); ++k)
    for (const auto &[node, weight] : conducting[k].weights)
      if (const GlobalDof dof = surfaces->dofs[node].temperature;
          space.partition->in_local_range(dof))
        visit(space.partition->global_to_local(dof), weight * flows[k]);
}

void BondTie::add_applied(const Vector &x, Vector &forces) const {
  spread(heat_flows(x), [&](unsigned int row, double flow) { forces.local_element(row) -= flow; });
}

bool BondTie::linearize(const Iterate &iterate, Residual &residual, TangentMatrix & /*tangent*/) {
  spread(heat_flows(iterate.state), [&](unsigned int row, double flow) {
    residual.value.local_element(row) += flow;
    residual.magnitude.local_element(row) += std::abs(flow);
  });
  const Range rows = own_rows();
  for (unsigned int k = 0; k < rows.size(); ++k)
    stiffness(k)[0][0] = *bond.conductance * conducting[rows.begin + k].area;
  return true;
}

PartContacts BondTie::contacts(const DiscreteSystem &system, const Vector &x) const {
  Positions now = displacements_at(space, surfaces->dofs, x);
  for (std::size_t node = 0; node < now.size(); ++node)
    now[node] += surfaces->positions[node] - surfaces->displacements[node];
  const std::vector<double> multipliers =
      system.conditions.constraints().multipliers_of(*this, system.residual().value);
  const std::vector<double> flows = heat_flows(x);

  PartContacts all(space.model, bond.name);
  const auto add = [&](const MortarRow &row, const PartContacts::Share &share) {
    all.add(surfaces->origins[row.face].piece, surfaces->origins[row.opposite].piece, share);
  };
  const auto area_of = [&](const MortarRow &row) {
    const SkinFace &face = skin.faces[row.face];
    const FaceSample made(face, skin.nodes, skin.centre_of(face));
    const FaceSample deformed(face, now, skin.centre_of(face));
    return row.area * deformed.jacobian * skin.depth_at(face, deformed.position) /
           (made.jacobian * skin.depth_at(face, made.position));
  };
  using Key = std::pair<unsigned int, unsigned int>; // a surface and a node
  std::map<Key, std::pair<const MortarRow *, Vector3>> forces;
  for (std::size_t k = 0; k < tied.size(); ++k) {
    const auto &[component, row] = tied[k];
    PartContacts::Share share;
    (component < space.dimension ? share.force[component] : share.heat_flow) = multipliers[k];
    share.area = component == tied[0].first ? area_of(row) : 0;
    add(row, share);
    auto &[known, force] = forces[{skin.faces[row.face].surface, row.node}];
    known = &row;
    force += share.force;
  }
  for (std::size_t k = 0; k < flows.size(); ++k)
    add(conducting[k], {{}, tied.empty() ? area_of(conducting[k]) : 0, -flows[k], {}, {}});

  // The force at a single node is noisy, most of all where its area is a sliver.
  for (const auto &entry : forces) {
    const MortarRow &row = *entry.second.first;
    const SkinFace &face = skin.faces[row.face];
    Vector3 force;
    double area = 0;
    for (const unsigned int node : face.nodes)
      if (const auto found = forces.find({face.surface, node}); found != forces.end()) {
        force += found->second.second;
        area += area_of(*found->second.first);
      }
    const FaceSample sample(face, now, skin.centre_of(face));
    add(row, {{},
              0,
              0,
              -force * sample.normal / area,
              Point3(surfaces->positions[row.node] - surfaces->displacements[row.node])});
  }
  return all;
}

} // namespace tertium
