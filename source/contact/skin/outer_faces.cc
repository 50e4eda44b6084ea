#include "contact/skin/outer_faces.h"

#include "base/parallel/collective.h"
#include "base/sort_uniquely.h"

namespace tertium {
namespace {

struct FaceRecord {
  OuterFaces::Origin origin;
  unsigned int home, n_vertices, n_nodes;
  double depth;
  std::array<std::uint64_t, max_face_nodes> keys;
  std::array<Vector3, max_face_nodes> positions;
  std::array<NodeDofs, max_face_nodes> dofs;
};

FaceNodes ordered_nodes(const ReferenceElement &element, const ReferenceFace &face) {
  for (unsigned int number = 0;; ++number)
    if (FaceNodes nodes = nodes_of_face(element.shape, element.nodes.size(), number);
        std::is_permutation(nodes.begin(), nodes.end(), face.nodes.begin()))
      return nodes;
}

FaceRecord record_of(const Space &space, const Face &face, const std::vector<std::uint64_t> &keys) {
  const Cell &cell = space.cells[face.cell];
  const ReferenceFace &reference = space.reference(face);
  SkinFace local;
  local.nodes = ordered_nodes(*cell.element, reference);
  local.n_vertices = reference.n_vertices;
  Positions nodes;
  for (unsigned int a = 0; a < cell.n_nodes(); ++a)
    nodes.push_back(space.node(cell, a).position);
  const Vector3 normal = FaceSample(local, nodes, {0, 0}).normal;
  const unsigned int inner =
      std::min_element(nodes.begin(), nodes.begin() + cell.element->n_vertices,
                       [&](const Vector3 &a, const Vector3 &b) { return (a - b) * normal < 0; }) -
      nodes.begin();

  FaceRecord record{{space.id_of(face), cell.piece, face.neighbour_domain == no_index, nodes[inner],
                     dofs_of(space, space.node(cell, inner))},
                    dealii::Utilities::MPI::this_mpi_process(space.communicator),
                    local.n_vertices,
                    static_cast<unsigned int>(local.nodes.size()),
                    depth_behind(local, nodes, nodes),
                    {},
                    {},
                    {}};
  for (unsigned int k = 0; k < record.n_nodes; ++k) {
    record.keys[k] = keys[space.node_index(cell, local.nodes[k])];
    record.positions[k] = nodes[local.nodes[k]];
    record.dofs[k] = dofs_of(space, space.node(cell, local.nodes[k]));
  }
  return record;
}

} // namespace

NodeDofs dofs_of(const Space &space, const Node &node) {
  return {space.global_dof(node, 0), space.global_dof(node, space.dimension)};
}

OuterFaces::OuterFaces(const Space &space, const std::function<bool(const Face &)> &wanted,
                       bool on_all_ranks) {
  const std::vector<Domain> &domains = space.model.domains;
  std::vector<FaceRecord> records;
  const std::vector<std::uint64_t> node_keys = space.node_keys();
  for (const Face &face : space.faces)
    if (const Cell &cell = space.cells[face.cell];
        cell.owned && !domains[cell.domain].is_medium() &&
        (face.neighbour_domain == no_index || domains[face.neighbour_domain].is_medium()) &&
        wanted(face))
      records.push_back(record_of(space, face, node_keys));
  records = gather_items(space.communicator, records, on_all_ranks);
  std::sort(records.begin(), records.end(),
            [](const FaceRecord &a, const FaceRecord &b) { return a.origin.id < b.origin.id; });

  std::vector<std::uint64_t> keys;
  for (const FaceRecord &record : records)
    keys.insert(keys.end(), record.keys.begin(), record.keys.begin() + record.n_nodes);
  sort_uniquely(keys);
  nodes.resize(keys.size());
  dofs.resize(keys.size());
  for (const FaceRecord &record : records) {
    SkinFace &face = faces.emplace_back();
    for (unsigned int k = 0; k < record.n_nodes; ++k) {
      const unsigned int node =
          std::lower_bound(keys.begin(), keys.end(), record.keys[k]) - keys.begin();
      face.nodes.push_back(node);
      nodes[node] = record.positions[k];
      dofs[node] = record.dofs[k];
    }
    face.n_vertices = record.n_vertices;
    std::tie(face.cell, face.number) = record.origin.id;
    face.solid = record.origin.piece;
    face.home = record.home;
    face.depth = record.depth;
    face.thickness = domains[space.model.piece_domains[face.solid]].thickness;
    origins.push_back(record.origin);
  }
}

Positions displacements_at(const Space &space, const std::vector<NodeDofs> &dofs, const Vector &x) {
  std::vector<GlobalDof> unknowns;
  for (const NodeDofs &node : dofs)
    for (unsigned int i = 0; i < space.dimension; ++i)
      unknowns.push_back(node.displacement + i);
  const Vector known = ghosted_on(with_other_ghosts(space.partition, std::move(unknowns)), x);
  Positions moves(dofs.size());
  for (std::size_t node = 0; node < dofs.size(); ++node)
    for (unsigned int i = 0; i < space.dimension; ++i)
      moves[node][i] = known(dofs[node].displacement + i);
  return moves;
}

} // namespace tertium
