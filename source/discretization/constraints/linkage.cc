#include "discretization/constraints/linkage.h"

#include "base/parallel/directory.h"
#include "base/sort_uniquely.h"

namespace tertium {
namespace {

/// Those of this rank's @p own keys that any rank has @p named.
std::vector<std::pair<unsigned int, bool>> named_among(MPI_Comm communicator,
                                                       const std::vector<std::uint64_t> &own,
                                                       const std::vector<std::uint64_t> &named) {
  Letters<bool> letters;
  for (const std::uint64_t key : named)
    letters.emplace_back(key, true);
  return Directory(communicator, own).deliver(letters);
}

} // namespace

void Linkage::hide(const Space &space, const std::vector<FaceId> &faces,
                   const std::vector<GlobalDof> &nodes) {
  const auto key_of = [](const FaceId &id) { return 8 * id.first + id.second; };
  std::vector<std::uint64_t> own_faces, own_nodes, named_faces(faces.size());
  for (const Face &face : space.faces) {
    own_faces.push_back(key_of(space.id_of(face)));
    for (const unsigned int a : space.reference(face).nodes)
      own_nodes.push_back(space.global_dof(space.node(space.cells[face.cell], a), space.dimension));
  }
  sort_uniquely(own_nodes);
  std::transform(faces.begin(), faces.end(), named_faces.begin(), key_of);
  for (const auto &found : named_among(space.communicator, own_faces, named_faces))
    closed_faces.insert(space.id_of(space.faces[found.first]));
  for (const auto &found : named_among(space.communicator, own_nodes, {nodes.begin(), nodes.end()}))
    seam.insert(own_nodes[found.first]);
}

bool Linkage::has_on_seam(const Space &space, const Face &face) const {
  const std::vector<unsigned int> &nodes = space.reference(face).nodes;
  return std::any_of(nodes.begin(), nodes.end(), [&](unsigned int a) {
    return seam.count(space.global_dof(space.node(space.cells[face.cell], a), space.dimension)) > 0;
  });
}

} // namespace tertium
