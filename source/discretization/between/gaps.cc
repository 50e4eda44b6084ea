#include "discretization/between/gaps.h"

#include "base/collective.h"
#include "discretization/space.h"
#include "model/meshed_media.h"

#include <set>

namespace tertium {
namespace {

/// A rigid tool counts as this many times stiffer than its material.
constexpr double rigid_factor = 1e4;

struct SkinRecord {
  std::uint64_t cell;
  unsigned int number, source_cell, n_vertices, n_nodes;
  bool is_open;
  double depth;
  std::array<std::uint64_t, max_face_nodes> keys;
  std::array<Vector3, max_face_nodes> positions;
};

FaceNodes ordered_nodes(const ReferenceElement &element, const ReferenceFace &face) {
  for (unsigned int number = 0;; ++number)
    if (FaceNodes nodes = nodes_of_face(element.shape, element.nodes.size(), number);
        std::is_permutation(nodes.begin(), nodes.end(), face.nodes.begin()))
      return nodes;
}

std::vector<SkinRecord> gather_skin_records(const Space &space) {
  const std::vector<Domain> &domains = space.model.domains;
  const std::vector<std::uint64_t> keys = space.node_keys();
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
                                        depth_behind(local, nodes, nodes),
                                        {},
                                        {}});
    for (unsigned int k = 0; k < record.n_nodes; ++k) {
      record.keys[k] = keys[space.node_index(cell, local.nodes[k])];
      record.positions[k] = nodes[local.nodes[k]];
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

std::map<unsigned int, GapMesher::Medium> meshed_media(const Model &model) {
  std::map<unsigned int, GapMesher::Medium> media;
  for (unsigned int index = 0; index < model.domains.size(); ++index)
    if (const Material &material = model.domains[index].material; model.domains[index].is_meshed)
      media[index] = {model.thermal && (model.radiates || material.conductivity_formula ||
                                        material.constant_conductivity > 0),
                      model.mechanical ? 0 : model.touching_gap()};
  return media;
}

} // namespace

std::shared_ptr<const SkinMesher> SkinMesher::make(const Space &solids) {
  const Model &model = solids.model;
  const std::vector<SkinRecord> records = gather_skin_records(solids);
  std::vector<std::uint64_t> keys;
  for (const SkinRecord &record : records)
    keys.insert(keys.end(), record.keys.begin(), record.keys.begin() + record.n_nodes);
  std::sort(keys.begin(), keys.end());
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());

  const MediumPairing pairing(model);
  const std::vector<double> moduli = cell_moduli(model);
  const std::vector<unsigned int> bodies = number_bodies(model.mesh, [&](unsigned int cell) {
    return !model.domains[model.cell_domains[cell]].is_medium();
  });
  Positions nodes(keys.size());
  std::vector<SkinFace> faces;
  std::vector<unsigned int> numbers;
  std::vector<unsigned int> domains;
  for (const SkinRecord &record : records) {
    SkinFace &face = faces.emplace_back();
    for (unsigned int k = 0; k < record.n_nodes; ++k) {
      face.nodes.push_back(std::lower_bound(keys.begin(), keys.end(), record.keys[k]) -
                           keys.begin());
      nodes[face.nodes.back()] = record.positions[k];
    }
    face.n_vertices = record.n_vertices;
    face.body = bodies[record.source_cell];
    face.cell = record.cell;
    face.depth = record.depth;
    face.modulus = moduli[record.source_cell];
    face.kind = record.is_open ? pairing.kinds[record.source_cell] : MediumPairing::closed_kind;
    numbers.push_back(record.number);
    domains.push_back(model.cell_domains[record.source_cell]);
  }
  std::shared_ptr<const SkinMesher> made;
  collectively(solids.communicator, [&] {
    made = std::make_shared<SkinMesher>(
        SkinMesher{GapMesher(Skin(solids.dimension, std::move(nodes), std::move(faces),
                                  model.is_axisymmetric()),
                             pairing.domains, meshed_media(model)),
                   std::move(keys), std::move(numbers), std::move(domains)});
  });
  return made;
}

SkinDofs::SkinDofs(const Space &space) : of_nodes(space.nodes.size(), no_index) {
  struct Owned {
    unsigned int node;
    std::array<GlobalDof, 2> firsts;
  };
  const std::vector<std::uint64_t> &known = space.gaps.skin_mesher->node_keys;
  const std::vector<std::uint64_t> keys = space.node_keys();
  std::vector<Owned> owned;
  for (std::size_t index = 0; index < keys.size(); ++index) {
    const auto found = std::lower_bound(known.begin(), known.end(), keys[index]);
    if (found == known.end() || *found != keys[index])
      continue;
    of_nodes[index] = found - known.begin();
    if (const Node &node = space.nodes[index]; space.owns(node))
      owned.push_back(
          {of_nodes[index], {space.global_dof(node, 0), space.global_dof(node, space.dimension)}});
  }
  firsts.resize(known.size());
  for (const Owned &entry : gather_items(space.communicator, owned, true))
    firsts[entry.node] = entry.firsts;
}

Positions SkinDofs::positions(const Space &space, const double *x) const {
  std::vector<std::pair<unsigned int, Vector3>> moves;
  for (std::size_t index = 0; index < of_nodes.size(); ++index)
    if (const Node &node = space.nodes[index]; of_nodes[index] != no_index && space.owns(node)) {
      Vector3 &move = moves.emplace_back(of_nodes[index], Vector3()).second;
      for (unsigned int i = 0; i < space.dimension; ++i)
        move[i] = x[space.dof(node, i)];
    }
  Positions moved = space.gaps.skin().nodes;
  for (const auto &[node, move] : gather_items(space.communicator, moves, true))
    moved[node] += move;
  return moved;
}

std::vector<unsigned int> faces_under(const Space &space, unsigned int medium) {
  std::set<std::pair<std::uint64_t, unsigned int>> covered;
  for (const auto &[domain, face] : space.gaps.mesh->faces)
    if (domain == medium)
      covered.emplace(space.gaps.skin().faces[face].cell,
                      space.gaps.skin_mesher->face_numbers[face]);
  std::vector<unsigned int> faces;
  for (unsigned int index = 0; index < space.faces.size(); ++index)
    if (const Cell &cell = space.cells[space.faces[index].cell];
        cell.owned && covered.count({cell.global_index, space.faces[index].number}) > 0)
      faces.push_back(index);
  return faces;
}

} // namespace tertium
