#include "discretization/constraints/conditions.h"

#include "base/parallel/collective.h"
#include "discretization/constraints/agreement.h"
#include "discretization/constraints/unknown_flags.h"
#include "discretization/relations/relation_sources.h"

#include <algorithm>

namespace tertium {

Conditions::Conditions(Space &space, Linkages all_linkages)
    : linkages(std::move(all_linkages)), space(space) {
  const Model &model = space.model;
  std::set<FaceId> closed;
  for (const Linkage *linkage : linkages)
    closed.insert(linkage->closed_faces.begin(), linkage->closed_faces.end());
  std::map<unsigned int, Prescription> by_dof;
  for (unsigned int index = 0; index < model.boundaries.size(); ++index) {
    const Boundary &boundary = model.boundaries[index];
    for (const unsigned int node : selections.emplace_back(space, boundary, closed).nodes)
      for (unsigned int c = 0; c <= space.dimension; ++c)
        if (boundary.prescribed[c])
          by_dof[space.dof(space.nodes[node], c)] = {node, c, index};
    if (boundary.normal_displacement)
      wall_faces.insert(selections.back().faces.begin(), selections.back().faces.end());
  }
  collectively(space.communicator, [&] { check_agreement(space, selections); });

  std::vector<bool> is_fixed = find_idle_unknowns();
  for (const auto &entry : by_dof)
    is_fixed[entry.first] = true;
  const std::vector<bool> as_given = is_fixed;
  tied.emplace(space, find_relations(as_given), linkages, is_fixed);
  for (const auto &[dof, prescription] : by_dof)
    if (is_fixed[dof])
      prescriptions.push_back(prescription);
  for (const unsigned int follower : tied->followers())
    is_fixed[follower] = true;
  is_prescribed = with_ghosts(is_fixed);
  mark_supports(as_given);
  mark_given();
}

std::vector<bool> Conditions::find_idle_unknowns() const {
  const Model &model = space.model;
  std::vector<bool> is_idle(space.partition->locally_owned_size(), true);
  for (const Cell &cell : space.cells)
    for (unsigned int c = 0; c < cell.n_components; ++c) {
      if (!space.solves_for(c) ||
          (c == space.dimension && !model.domains[cell.domain].material.conducts))
        continue;
      for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
        const Node &node = space.node(cell, a);
        const bool is_on_axis =
            model.is_axisymmetric() && node.position[0] <= model.axis_tolerance();
        if ((c != 0 || !is_on_axis) && space.owns(space.dof(node, c)))
          is_idle[space.dof(node, c)] = false;
      }
    }
  return is_idle;
}

std::vector<Relation> Conditions::find_relations(const std::vector<bool> &is_fixed) {
  const Model &model = space.model;
  std::vector<Relation> all;
  const auto add = [&](const std::vector<Relation> &more) {
    std::copy_if(more.begin(), more.end(), std::back_inserter(all), [&](const Relation &relation) {
      return space.solves_for(space.component_of(relation.terms.front().first));
    });
  };
  if (dealii::Utilities::MPI::this_mpi_process(space.communicator) == 0)
    add(space.hanging);
  add(interpolated_relations(space));
  for (unsigned int pair = 0; pair < model.periodicity.pairs.size(); ++pair)
    add(periodic_relations(space, pair, wall_faces));
  add(coupled_relations(space, selections));
  add(equation_relations(space, selections));
  for (unsigned int extension = 0; extension < model.extensions.size(); ++extension) {
    std::vector<Relation> given = sorted(gather_relations(
        space.communicator, extension_relations(space, extension, model.end_time)));
    drop_repeats(given);
    add(given);
  }
  add(normal_relations(space, selections, is_fixed));
  add_linked(is_fixed, all);
  return all;
}

void Conditions::add_linked(std::vector<bool> is_taken, std::vector<Relation> &relations) {
  if (linkages.empty())
    return;
  const Elimination so_far(relations,
                           flagged_among(space.partition, is_taken, unknowns_in(relations)));
  std::vector<GlobalDof> followers;
  for (const auto &follower : so_far.followers)
    followers.push_back(follower.first);
  for (unsigned int index = 0; index < linkages.size(); ++index) {
    set_flags(space.partition, std::exchange(followers, {}), true, is_taken);
    for (Relation &relation :
         gather_relations(space.communicator, linkages[index]->relations(is_taken))) {
      followers.push_back(relation.terms.front().first);
      relation.source = index;
      relations.push_back(std::move(relation));
    }
  }
}

bool Conditions::is_on_seam(const Face &face) const {
  return std::any_of(linkages.begin(), linkages.end(),
                     [&](const Linkage *linkage) { return linkage->has_on_seam(space, face); });
}

void Conditions::mark_given() {
  given = is_prescribed;
  for (const Ties::Link &link : tied->ties.links)
    given[link.follower] = given[link.follower] && is_prescribed[link.leader];
}

void Conditions::mark_supports(std::vector<bool> is_fixed) {
  std::vector<bool> is_related = is_fixed;
  for (const Relation &relation : tied->relations())
    for (const auto &term : relation.terms)
      if (!relation.is_inner() && space.partition->in_local_range(term.first)) {
        const unsigned int dof = space.partition->global_to_local(term.first);
        is_related[dof] = true;
        is_fixed[dof] =
            is_fixed[dof] || relation.kind == Relation::coupled ||
            relation.kind == Relation::guide ||
            ((relation.kind == Relation::extension || relation.kind == Relation::equation) &&
             relation.terms.size() == 1);
      }
  is_guided = with_ghosts(is_fixed);
  held = with_ghosts(is_related);
}

std::vector<bool> Conditions::with_ghosts(const std::vector<bool> &owned) const {
  Vector marks(space.partition);
  std::copy(owned.begin(), owned.end(), marks.begin());
  const WithGhosts all(marks);
  std::vector<bool> flags(all.values(),
                          all.values() + owned.size() + space.partition->n_ghost_indices());
  return flags;
}

bool Conditions::is_wall(unsigned int index, const Vector3 &normal) const {
  constexpr double negligible_slope = 1e-3;
  if (wall_faces.count(index) > 0)
    return true;
  const Face &face = space.faces[index];
  for (const unsigned int a : space.reference(face).nodes)
    for (unsigned int i = 0; i < space.dimension; ++i)
      if (std::abs(normal[i]) > negligible_slope * normal.norm() &&
          !is_guided[space.dof(space.node(space.cells[face.cell], a), i)])
        return false;
  return true;
}

void Conditions::prescribe(const Instant &instant, const Vector &initial, Vector &y) const {
  collectively(space.communicator, [&] {
    for (const Prescription &entry : prescriptions) {
      const Node &node = space.nodes[entry.node];
      const unsigned int dof = space.dof(node, entry.component);
      y.local_element(dof) =
          space.model.boundaries[entry.boundary].prescribed[entry.component].ramped(
              node.position, instant.time, instant.shortfall, initial.local_element(dof),
              selections[entry.boundary].weight_of(entry.node));
    }
  });
  tied->set_offsets(instant, y);
}

} // namespace tertium
