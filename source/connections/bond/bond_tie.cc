#include "connections/bond/bond_tie.h"

#include "base/parallel/hand_out.h"
#include "base/text.h"
#include "discretization/constraints/unknown_flags.h"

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
    : Connection(bond.title, bond.where), bond(bond), space(given->space),
      surfaces(std::move(given)) {
  std::vector<FaceId> faces;
  std::vector<GlobalDof> nodes;
  on_first_rank(space.communicator, [&] {
    const std::vector<double> covers = glue(taken);
    for (std::size_t face = 0; face < covers.size(); ++face) {
      if (covers[face] > whole_cover)
        faces.push_back(surfaces->origins[face].id);
      for (const unsigned int node : surfaces->skin().faces[face].nodes)
        if (covers[face] > touching_cover)
          nodes.push_back(surfaces->dofs[node].temperature);
    }
  });
  hide(space, faces, nodes);
  joints = united(space.communicator, joints);
  copy_from_first_rank(space.communicator, warning);
}

std::vector<double> BondTie::glue(const std::set<FaceId> &taken) {
  const Skin &skin = surfaces->skin();
  pairs = surfaces->pairs_of(bond, taken);
  std::vector<MortarRow> all = mortar_rows(skin, pairs, std::vector<bool>(skin.nodes.size()));
  if (all.empty())
    throw InputError(
        where, title + " finds nothing to glue. " +
                   (pairs.empty() ? "Check that it names parts that touch and that no other Bond "
                                    "glues, or raise its 'Distance' to the width of their gap."
                                  : "Its sides overlap by less than half a face. Use smaller "
                                    "cells there."));
  std::vector<double> covers = covers_of(skin, pairs);
  if (bond.parts.empty())
    check_cover(covers);
  for (const MortarRow &row : all)
    joints.emplace(surfaces->origins[row.face].piece, surfaces->origins[row.opposite].piece);
  if (bond.conductance && space.model.thermal)
    conducting = std::move(all);
  return covers;
}

void BondTie::check_cover(const std::vector<double> &covers) {
  const Skin &skin = surfaces->skin();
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
  warning = formatted(
      "%s leaves %s of its smaller side loose, as at %s.", title, percentage(1 - best.first),
      point_text(Point3(FaceSample(face, skin.nodes, skin.centre_of(face)).position),
                 space.dimension));
  if (bond.must_be_whole)
    throw InputError(where, warning + " One of its two face groups must be glued wholly. Raise its "
                                      "'Distance', or name regions under 'Between' to glue only "
                                      "what touches.");
}

Relation BondTie::relation_of(const MortarRow &row, unsigned int component) const {
  const GlobalDof follower = surfaces->dofs[row.node].of(component, space.dimension);
  Relation relation{{Relation::link, 0, Point3(surfaces->positions[row.node]), {}},
                    {{follower, 0}}};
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
  const Skin &skin = surfaces->skin();
  std::vector<Relation> all;
  BondRows::Tied tied;
  for (unsigned int c = 0; c <= dimension; ++c) {
    if (!space.solves_for(c) || (c == dimension && bond.conductance))
      continue;
    std::vector<GlobalDof> dofs;
    for (std::size_t node = 0; node < skin.nodes.size(); ++node)
      dofs.push_back(surfaces->dofs[node].of(c, dimension));
    const std::set<GlobalDof> taken = flagged_among(space.partition, is_taken, dofs);
    std::vector<bool> by_node;
    for (const GlobalDof dof : dofs)
      by_node.push_back(taken.count(dof) > 0);
    for (MortarRow &row : with_free_nodes(skin, mortar_rows(skin, pairs, by_node), by_node)) {
      if (c < dimension)
        bridge_gap(*surfaces, row);
      all.emplace_back(relation_of(row, c)).number = tied.size();
      row.weights.clear();
      tied.emplace_back(c, row);
    }
  }
  rows.emplace(*surfaces, tied, std::exchange(conducting, {}));
  pairs = std::vector<MortarPair>();
  surfaces.reset();
  return all;
}

std::vector<Couplings::Block> BondTie::blocks() const {
  std::vector<Couplings::Block> result;
  for (const Combined &jump : rows->jumps) {
    Couplings::Block &block = result.emplace_back();
    block.size = 1;
    for (const auto &[dof, weight] : jump)
      block.weights.push_back({dof, 0, weight});
  }
  return result;
}

std::vector<double> BondTie::heat_flows(const Vector &x) const {
  const Vector known = ghosted_on(rows->reach, x);
  std::vector<double> flows;
  for (std::size_t k = 0; k < rows->jumps.size(); ++k) {
    // Some weights were dropped as roundoff, so the others do not quite add up to 0.
    const double level = known(rows->jumps[k].front().first);
    double jump = 0;
    for (const auto &[dof, weight] : rows->jumps[k])
      jump += weight * (known(dof) - level);
    flows.push_back(*bond.conductance * rows->conducting[k].area * jump);
  }
  return flows;
}

void BondTie::add_heat_flows(const Vector &x, double sign, Vector &flows,
                             Vector *magnitudes) const {
  if (!bond.conductance)
    return;
  Vector sums(rows->reach), sizes(rows->reach);
  const std::vector<double> of_rows = heat_flows(x);
  for (std::size_t k = 0; k < of_rows.size(); ++k)
    for (const auto &[dof, weight] : rows->jumps[k]) {
      sums(dof) += sign * weight * of_rows[k];
      sizes(dof) += std::abs(weight * of_rows[k]);
    }
  add_to_owners(sums, flows);
  if (magnitudes != nullptr)
    add_to_owners(sizes, *magnitudes);
}

void BondTie::add_applied(const Vector &x, Vector &forces) const {
  add_heat_flows(x, -1, forces, nullptr);
}

bool BondTie::linearize(const Iterate &iterate, Residual &residual, TangentMatrix & /*tangent*/) {
  add_heat_flows(iterate.state, 1, residual.value, &residual.magnitude);
  for (std::size_t k = 0; k < rows->conducting.size(); ++k)
    stiffness(k)[0][0] = *bond.conductance * rows->conducting[k].area;
  return true;
}

PartContacts BondTie::contacts(const DiscreteSystem &system, const Vector &x) const {
  PartContacts all(space.model, bond.name);
  rows->add_contacts(x,
                     system.conditions.constraints().multipliers_of(*this, system.residual().value),
                     heat_flows(x), all);
  return all;
}

} // namespace tertium
