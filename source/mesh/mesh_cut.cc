#include "mesh/mesh_cut.h"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace tertium {
namespace {

std::vector<unsigned int> common_nodes(const Mesh &mesh, const InnerFace &face) {
  const std::vector<unsigned int> &those = mesh.cells[face[1].cell].nodes;
  std::vector<unsigned int> nodes;
  for (const unsigned int node : mesh.cells[face[0].cell].nodes)
    if (std::count(those.begin(), those.end(), node) > 0)
      nodes.push_back(node);
  return nodes;
}

} // namespace

std::vector<InnerFace> MeshCut::inner_faces() const {
  std::vector<InnerFace> faces;
  const std::vector<CellFace> &sides = table.sides();
  for (std::size_t index = 1; index < sides.size(); ++index)
    if (sides[index - 1].key == sides[index].key)
      faces.push_back({sides[index - 1], sides[index]});
  return faces;
}

std::vector<InnerFace> MeshCut::select(const std::function<bool(const InnerFace &)> &wanted) const {
  std::vector<InnerFace> faces;
  for (const InnerFace &face : inner_faces())
    if (is_solid(face[0].cell) && is_solid(face[1].cell) && wanted(face))
      faces.push_back(face);
  return faces;
}

void MeshCut::copy_nodes(const std::vector<InnerFace> &faces) {
  std::set<FaceKey> keys;
  std::vector<bool> is_on_cut(mesh.nodes.size());
  for (const InnerFace &face : faces) {
    keys.insert(face[0].key);
    for (const unsigned int node : common_nodes(mesh, face))
      is_on_cut[node] = true;
  }

  // A corner is a node with one cell around it. Those that a whole face joins make a fan.
  std::map<std::pair<unsigned int, unsigned int>, std::size_t> corners;
  std::vector<bool> has_solid; // by fan
  for (unsigned int cell = 0; cell < mesh.cells.size(); ++cell)
    for (const unsigned int node : mesh.cells[cell].nodes)
      if (is_on_cut[node]) {
        corners[{node, cell}] = has_solid.size();
        has_solid.push_back(is_solid(cell));
      }
  boost::disjoint_sets_with_storage<> fans(corners.size());
  for (const InnerFace &face : inner_faces()) {
    if (keys.count(face[0].key) > 0)
      continue;
    const bool is_in_solid = is_solid(face[0].cell) && is_solid(face[1].cell);
    for (const unsigned int node : common_nodes(mesh, face)) {
      if (!is_on_cut[node])
        continue;
      const std::size_t one = fans.find_set(corners.at({node, face[0].cell}));
      const std::size_t other = fans.find_set(corners.at({node, face[1].cell}));
      if (is_in_solid || !has_solid[one] || !has_solid[other]) {
        has_solid[one] = has_solid[other] = has_solid[one] || has_solid[other];
        fans.union_set(one, other);
      }
    }
  }

  std::map<std::size_t, unsigned int> nodes_of_fans;
  unsigned int last_node = no_index;
  for (const auto &[corner, index] : corners) {
    const auto [node, cell] = corner;
    const auto [entry, is_new] = nodes_of_fans.emplace(fans.find_set(index), node);
    if (std::exchange(last_node, node) == node && is_new) {
      entry->second = mesh.nodes.size();
      mesh.nodes.push_back(mesh.nodes[node]);
    }
    std::vector<unsigned int> &nodes = mesh.cells[cell].nodes;
    std::replace(nodes.begin(), nodes.end(), node, entry->second);
  }
}

void MeshCut::apply(const std::vector<InnerFace> &faces,
                    const std::vector<unsigned int> &two_sided) {
  copy_nodes(faces);
  const auto vertices_of = [&](const CellFace &side) {
    return face_vertices(mesh.cells[side.cell], side.face);
  };
  for (unsigned int group = 0; group < mesh.face_groups.size(); ++group) {
    const bool takes_both = std::count(two_sided.begin(), two_sided.end(), group) > 0;
    std::vector<std::vector<unsigned int>> renewed;
    for (const std::vector<unsigned int> &face : mesh.face_groups[group].faces) {
      const auto [first, end] = table.find(face);
      const CellFace &last = *std::prev(end);
      const std::vector<unsigned int> one = vertices_of(is_solid(first->cell) ? *first : last);
      const std::vector<unsigned int> other = vertices_of(last);
      renewed.push_back(one);
      if (takes_both && !std::is_permutation(one.begin(), one.end(), other.begin()))
        renewed.push_back(other);
    }
    mesh.face_groups[group].faces = std::move(renewed);
  }
}

} // namespace tertium
