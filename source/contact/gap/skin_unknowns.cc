#include "contact/gap/skin_unknowns.h"

#include "base/parallel/collective.h"
#include "contact/mortar/medium_pairing.h"
#include "contact/search/periodic_images.h"
#include "mesh/separate_bodies.h"

#include <boost/pending/disjoint_sets.hpp>

#include <set>

namespace tertium {
namespace {

/// A rigid tool counts as this many times stiffer than its material.
constexpr double rigid_factor = 1e4;

/// Those of the node that has @p dof, on any rank. Collective.
NodeDofs dofs_beside(const Space &space, GlobalDof dof) {
  const unsigned int component = space.component_of(dof);
  const auto node = std::find_if(space.nodes.begin(), space.nodes.end(), [&](const Node &own) {
    return space.owns(own) && own.dofs[space.field_of(component)] != no_index &&
           space.global_dof(own, component) == dof;
  });
  const bool is_here = node != space.nodes.end();
  return item_of_least(space.communicator, is_here ? 0 : 1,
                       is_here ? dofs_of(space, *node) : NodeDofs());
}

std::vector<bool> find_periodic_faces(const Space &space) {
  std::vector<bool> is_periodic(space.faces.size());
  for (const std::array<Place, 2> &pair : space.model.periodicity.pairs)
    for (const Place &side : pair)
      for (const unsigned int face : Selection(space, side).faces)
        is_periodic[face] = true;
  return is_periodic;
}

/// Closes a @p face that a linkage hides, and notes the seams that it is on.
void mark_seams(const Linkages &linkages, const FaceId &id, const std::vector<NodeDofs> &dofs,
                SkinFace &face) {
  for (unsigned int index = 0; index < linkages.size(); ++index) {
    if (linkages[index]->closed_faces.count(id) > 0)
      face.kind = MediumPairing::closed_kind;
    if (std::any_of(face.nodes.begin(), face.nodes.end(), [&](unsigned int node) {
          return linkages[index]->seam.count(dofs[node].temperature) > 0;
        }))
      face.seams.push_back(index);
  }
}

std::vector<double> cell_moduli(const Model &model) {
  std::vector<bool> is_rigid(model.mesh.cells.size());
  for (const Boundary &boundary : model.boundaries)
    if ((boundary.attachment.kind == Attachment::rigid ||
         std::all_of(&boundary.prescribed[0], &boundary.prescribed[model.dimension()],
                     [](const Load &load) { return static_cast<bool>(load); })) &&
        !boundary.filter)
      for (const unsigned int region : boundary.regions)
        for (const unsigned int cell : model.mesh.regions[region].cells)
          is_rigid[cell] = true;
  const double stiffest = model.stiffest_modulus();
  std::vector<double> moduli;
  for (std::size_t cell = 0; cell < is_rigid.size(); ++cell)
    moduli.push_back(is_rigid[cell]
                         ? rigid_factor * stiffest
                         : model.domains[model.cell_domains[cell]].material.moduli.young());
  return moduli;
}

/// By cell of the model's mesh. The pieces into which periodic faces cut a body count as one.
std::vector<unsigned int> bodies_across_periods(const Model &model, const Conditions &conditions,
                                                const OuterFaces &periodic) {
  std::vector<unsigned int> bodies =
      number_bodies(model.mesh, [&](unsigned int cell) { return model.is_solid(cell); });
  std::map<GlobalDof, std::size_t> by_dof;
  for (std::size_t face = 0; face < periodic.faces.size(); ++face)
    for (const unsigned int node : periodic.faces[face].nodes)
      by_dof[periodic.dofs[node].displacement] = by_dof[periodic.dofs[node].temperature] =
          bodies[periodic.origins[face].source_cell];
  if (by_dof.empty())
    return bodies;
  boost::disjoint_sets_with_storage<> pieces(bodies.size());
  for (const Relation &relation : conditions.constraints().relations)
    if (relation.kind == Relation::periodic && by_dof.count(relation.terms[0].first) > 0 &&
        by_dof.count(relation.terms[1].first) > 0)
      pieces.union_set(by_dof[relation.terms[0].first], by_dof[relation.terms[1].first]);
  for (unsigned int &body : bodies)
    body = body == no_index ? body : pieces.find_set(std::size_t{body});
  return bodies;
}

} // namespace

SkinUnknowns::SkinUnknowns(const Space &space, const Conditions &conditions) : space(space) {
  const Model &model = space.model;
  const std::vector<bool> is_periodic = find_periodic_faces(space);
  const auto is_inner = [&](const Face &face) { return is_periodic[&face - space.faces.data()]; };
  const std::vector<unsigned int> bodies =
      bodies_across_periods(model, conditions, OuterFaces(space, is_inner));
  OuterFaces outer(space, std::not_fn(is_inner));
  if (outer.faces.empty())
    throw InputError(model.domains.back().where,
                     "'Between' has no faces to act on, since all outer ones are periodic. Remove "
                     "it, or mesh the pores.");
  of_nodes = std::move(outer.dofs);
  origins = std::move(outer.origins);
  for (unsigned int node = 0; node < of_nodes.size(); ++node)
    by_temperature[of_nodes[node].temperature] = node;

  const MediumPairing pairing(model);
  const std::vector<double> moduli = cell_moduli(model);
  for (std::size_t index = 0; index < origins.size(); ++index) {
    const OuterFaces::Origin &origin = origins[index];
    SkinFace &face = outer.faces[index];
    face.body = bodies[origin.source_cell];
    face.modulus = moduli[origin.source_cell];
    face.kind = origin.is_open ? pairing.kinds[origin.source_cell] : MediumPairing::closed_kind;
    mark_seams(conditions.linkages, origin.id, of_nodes, face);
    cells_of_bodies.emplace(face.body, origin.source_cell);
  }
  for (const Relation &relation : basic_periodic_relations(conditions)) {
    auto &jump = jumps.emplace_back();
    for (const auto &[dof, factor] : relation.terms)
      jump.emplace_back(dofs_beside(space, dof), factor);
  }
  collectively(space.communicator, [&] {
    made.emplace(space.dimension, std::move(outer.nodes), std::move(outer.faces),
                 model.is_axisymmetric(), basic_periods(conditions));
  });

  std::vector<GlobalDof> displacements;
  for (unsigned int node = 0; node < skin().nodes.size(); ++node)
    for_each_part(node, [&](const NodeDofs &dofs, double) {
      for (unsigned int i = 0; i < space.dimension; ++i)
        displacements.push_back(dofs.displacement + i);
    });
  whole = with_other_ghosts(space.partition, std::move(displacements));
}

Positions SkinUnknowns::positions(const Vector &x) const {
  const Vector known = ghosted_on(whole, x);
  Positions moved = skin().nodes;
  for (unsigned int node = 0; node < moved.size(); ++node)
    for_each_part(node, [&](const NodeDofs &dofs, double factor) {
      const double *move = known.begin() + whole->global_to_local(dofs.displacement);
      for (unsigned int i = 0; i < space.dimension; ++i)
        moved[node][i] += factor * move[i];
    });
  return moved;
}

unsigned int SkinUnknowns::face_of(const Face &face) const {
  const auto found =
      std::partition_point(origins.begin(), origins.end(), [&](const OuterFaces::Origin &own) {
        return own.id < space.id_of(face);
      });
  Assert(found != origins.end() && found->id == space.id_of(face),
         dealii::ExcMessage("That face is not in the skin."));
  return found - origins.begin();
}

std::vector<unsigned int> SkinUnknowns::faces_under(const GapMesh &mesh,
                                                    unsigned int medium) const {
  std::set<FaceId> covered;
  for (const auto &[domain, face] : mesh.faces)
    if (domain == medium)
      covered.insert(origins[face].id);
  std::vector<unsigned int> faces;
  for (unsigned int index = 0; index < space.faces.size(); ++index)
    if (const Face &face = space.faces[index];
        space.cells[face.cell].owned && covered.count(space.id_of(face)) > 0)
      faces.push_back(index);
  return faces;
}

GapSides SkinUnknowns::sides_of(const GapCell &cell) const {
  GapSides result{{cell.meshed.normal, cell.height}, {}};
  for (unsigned int k = 0; k < 2; ++k) {
    GapSide &side = result.sides[k];
    side.area = cell.face_areas[k] / cell.area;
    double total = 0;
    for (const GapCell::Link &link : cell.links) {
      const double weight = k == 0 ? link.base : link.apex;
      if (weight == 0)
        continue;
      const unsigned int node = skin().original_node(link.node);
      side.nodes.emplace_back(of_nodes[node].temperature, weight);
      const std::vector<unsigned int> &faces = skin().faces_at[node];
      for (const unsigned int face : faces) {
        const Domain &solid =
            space.model.domains[space.model.cell_domains[origins[face].source_cell]];
        const double share = std::abs(weight) / static_cast<double>(faces.size());
        side.emissivity += share * solid.emissivity;
        side.heat_weight += share * solid.heat_weight;
        total += share;
      }
    }
    side.emissivity /= total;
    side.heat_weight /= total;
  }
  return result;
}

std::pair<unsigned int, unsigned int> SkinUnknowns::solids_of(const GapCell &cell) const {
  const auto solid_at = [&](unsigned int node, unsigned int surface) {
    const std::vector<unsigned int> &faces = skin().faces_at[skin().original_node(node)];
    const auto face = std::find_if(faces.begin(), faces.end(), [&](unsigned int own) {
      return skin().faces[own].surface == surface;
    });
    return origins[face == faces.end() ? faces.front() : *face].source_cell;
  };
  const auto base = std::max_element(
      cell.links.begin(), cell.links.end(),
      [](const GapCell::Link &a, const GapCell::Link &b) { return a.base < b.base; });
  return {solid_at(base->node, cell.key.opposite_surface),
          solid_at(cell.key.node, cell.key.own_surface)};
}

Joints SkinUnknowns::joints_of(const GapMesh &mesh) const {
  Joints joints;
  for (const GapCell &cell : mesh.cells)
    for (const GapCell::Link &link : cell.links)
      if (const unsigned int own = skin().body_at(cell.key.node), other = skin().body_at(link.node);
          own != other)
        joints.insert(std::minmax(cells_of_bodies.at(own), cells_of_bodies.at(other)));
  return joints;
}

std::set<unsigned int> SkinUnknowns::loose_among(const Bodies &solids) const {
  std::set<unsigned int> loose;
  for (const auto &[body, cell] : cells_of_bodies)
    if (!solids.all[solids.of_cell[cell]].free_motions.empty())
      loose.insert(body);
  return loose;
}

} // namespace tertium
