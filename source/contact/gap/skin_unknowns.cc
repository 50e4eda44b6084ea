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

struct SkinRecord {
  std::uint64_t cell;
  unsigned int number, source_cell, n_vertices, n_nodes;
  bool is_open, is_periodic;
  double depth;
  std::array<std::uint64_t, max_face_nodes> keys;
  std::array<Vector3, max_face_nodes> positions;
  std::array<SkinUnknowns::NodeDofs, max_face_nodes> dofs;
};

SkinUnknowns::NodeDofs dofs_of(const Space &space, const Node &node) {
  return {space.global_dof(node, 0), space.global_dof(node, space.dimension)};
}

/// Those of the node that has @p dof, on any rank. Collective.
SkinUnknowns::NodeDofs dofs_beside(const Space &space, GlobalDof dof) {
  const unsigned int component = space.component_of(dof);
  const auto node = std::find_if(space.nodes.begin(), space.nodes.end(), [&](const Node &own) {
    return space.owns(own) && own.dofs[space.field_of(component)] != no_index &&
           space.global_dof(own, component) == dof;
  });
  const bool is_here = node != space.nodes.end();
  return item_of_least(space.communicator, is_here ? 0 : 1,
                       is_here ? dofs_of(space, *node) : SkinUnknowns::NodeDofs());
}

FaceNodes ordered_nodes(const ReferenceElement &element, const ReferenceFace &face) {
  for (unsigned int number = 0;; ++number)
    if (FaceNodes nodes = nodes_of_face(element.shape, element.nodes.size(), number);
        std::is_permutation(nodes.begin(), nodes.end(), face.nodes.begin()))
      return nodes;
}

std::vector<SkinRecord> gather_skin_records(const Space &space) {
  const std::vector<Domain> &domains = space.model.domains;
  const std::vector<std::uint64_t> keys = space.node_keys();
  std::vector<bool> is_periodic(space.faces.size());
  for (const std::array<Place, 2> &pair : space.model.periodicity.pairs)
    for (const Place &side : pair)
      for (const unsigned int face : Selection(space, side).faces)
        is_periodic[face] = true;
  std::vector<SkinRecord> records;
  for (const Face &face : space.faces) {
    const Cell &cell = space.cells[face.cell];
    const bool is_open = face.neighbour_domain == no_index;
    if (!cell.owned || domains[cell.domain].is_medium() ||
        (!is_open && !domains[face.neighbour_domain].is_medium()))
      continue;
    const ReferenceFace &reference = space.reference(face);
    SkinFace local;
    local.nodes = ordered_nodes(*cell.element, reference);
    local.n_vertices = reference.n_vertices;
    Positions nodes;
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      nodes.push_back(space.node(cell, a).position);
    SkinRecord &record =
        records.emplace_back(SkinRecord{cell.global_index,
                                        face.number,
                                        cell.source_cell,
                                        local.n_vertices,
                                        static_cast<unsigned int>(local.nodes.size()),
                                        is_open,
                                        is_periodic[&face - space.faces.data()],
                                        depth_behind(local, nodes, nodes),
                                        {},
                                        {},
                                        {}});
    for (unsigned int k = 0; k < record.n_nodes; ++k) {
      record.keys[k] = keys[space.node_index(cell, local.nodes[k])];
      record.positions[k] = nodes[local.nodes[k]];
      record.dofs[k] = dofs_of(space, space.node(cell, local.nodes[k]));
    }
  }
  records = gather_items(space.communicator, records, true);
  std::sort(records.begin(), records.end(), [](const SkinRecord &a, const SkinRecord &b) {
    return std::tie(a.cell, a.number) < std::tie(b.cell, b.number);
  });
  return records;
}

std::vector<double> cell_moduli(const Model &model) {
  std::vector<bool> is_rigid(model.mesh.cells.size());
  for (const Boundary &boundary : model.boundaries)
    if (std::all_of(&boundary.prescribed[0], &boundary.prescribed[model.dimension()],
                    [](const Load &load) { return static_cast<bool>(load); }) &&
        !boundary.filter)
      for (const unsigned int region : boundary.regions)
        for (const unsigned int cell : model.mesh.regions[region].cells)
          is_rigid[cell] = true;
  double stiffest = 0;
  for (const Domain &domain : model.domains)
    stiffest = std::max(stiffest, domain.is_medium() ? 0 : domain.material.moduli.young());
  std::vector<double> moduli;
  for (std::size_t cell = 0; cell < is_rigid.size(); ++cell)
    moduli.push_back(is_rigid[cell]
                         ? rigid_factor * stiffest
                         : model.domains[model.cell_domains[cell]].material.moduli.young());
  return moduli;
}

/// By cell of the model's mesh. The pieces into which periodic faces cut a body count as one.
std::vector<unsigned int> bodies_across_periods(const Model &model, const Conditions &conditions,
                                                const std::vector<SkinRecord> &records) {
  std::vector<unsigned int> bodies = number_bodies(model.mesh, [&](unsigned int cell) {
    return !model.domains[model.cell_domains[cell]].is_medium();
  });
  std::map<GlobalDof, std::size_t> by_dof;
  for (const SkinRecord &record : records)
    for (unsigned int k = 0; k < record.n_nodes && record.is_periodic; ++k)
      by_dof[record.dofs[k].displacement] = by_dof[record.dofs[k].temperature] =
          bodies[record.source_cell];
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
  std::vector<SkinRecord> records = gather_skin_records(space);
  const std::vector<unsigned int> bodies = bodies_across_periods(model, conditions, records);
  records.erase(std::remove_if(records.begin(), records.end(),
                               [](const SkinRecord &record) { return record.is_periodic; }),
                records.end());
  if (records.empty())
    throw InputError(model.domains.back().where,
                     "'Between' has no faces to act on, since all outer ones are periodic. Remove "
                     "it, or mesh the pores.");
  std::vector<std::uint64_t> keys;
  for (const SkinRecord &record : records)
    keys.insert(keys.end(), record.keys.begin(), record.keys.begin() + record.n_nodes);
  std::sort(keys.begin(), keys.end());
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());

  const MediumPairing pairing(model);
  const std::vector<double> moduli = cell_moduli(model);
  Positions nodes(keys.size());
  of_nodes.resize(keys.size());
  std::vector<SkinFace> faces;
  for (const SkinRecord &record : records) {
    SkinFace &face = faces.emplace_back();
    for (unsigned int k = 0; k < record.n_nodes; ++k) {
      const unsigned int node =
          std::lower_bound(keys.begin(), keys.end(), record.keys[k]) - keys.begin();
      face.nodes.push_back(node);
      nodes[node] = record.positions[k];
      of_nodes[node] = record.dofs[k];
      by_temperature[record.dofs[k].temperature] = node;
    }
    face.n_vertices = record.n_vertices;
    face.body = bodies[record.source_cell];
    face.cell = record.cell;
    face.depth = record.depth;
    face.modulus = moduli[record.source_cell];
    face.kind = record.is_open ? pairing.kinds[record.source_cell] : MediumPairing::closed_kind;
    face_numbers.push_back(record.number);
    face_domains.push_back(model.cell_domains[record.source_cell]);
    cells_of_bodies.emplace(face.body, record.source_cell);
  }
  for (const Relation &relation : basic_periodic_relations(conditions)) {
    auto &jump = jumps.emplace_back();
    for (const auto &[dof, factor] : relation.terms)
      jump.emplace_back(dofs_beside(space, dof), factor);
  }
  collectively(space.communicator, [&] {
    made.emplace(space.dimension, std::move(nodes), std::move(faces), model.is_axisymmetric(),
                 basic_periods(conditions));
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
  const auto first = skin().faces.begin();
  const std::uint64_t cell = space.cells[face.cell].global_index;
  unsigned int index = std::partition_point(first, first + skin().n_original_faces,
                                            [&](const SkinFace &own) { return own.cell < cell; }) -
                       first;
  while (face_numbers.at(index) != face.number)
    ++index;
  Assert(first[index].cell == cell, dealii::ExcMessage("That face is not in the skin."));
  return index;
}

std::vector<unsigned int> SkinUnknowns::faces_under(const GapMesh &mesh,
                                                    unsigned int medium) const {
  std::set<std::pair<std::uint64_t, unsigned int>> covered;
  for (const auto &[domain, face] : mesh.faces)
    if (domain == medium)
      covered.emplace(skin().faces[face].cell, face_numbers[face]);
  std::vector<unsigned int> faces;
  for (unsigned int index = 0; index < space.faces.size(); ++index)
    if (const Cell &cell = space.cells[space.faces[index].cell];
        cell.owned && covered.count({cell.global_index, space.faces[index].number}) > 0)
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
        const Domain &solid = space.model.domains[face_domains[face]];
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
