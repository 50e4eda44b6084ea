#include "mesh/face_table.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace tertium {
namespace {

constexpr FaceKey empty_face_key{no_index, no_index, no_index, no_index};

template <typename Visitor>
void visit_wanted_faces(const std::vector<MeshCell> &cells, const std::vector<bool> &wanted_nodes,
                        const Visitor &visit) {
  for (unsigned int c = 0; c < cells.size(); ++c) {
    const std::vector<LocalNodes> &faces = shape_table(cells[c].shape).faces;
    for (unsigned int f = 0; f < faces.size(); ++f) {
      FaceKey key = empty_face_key;
      std::size_t n = 0;
      for (; n < faces[f].size() && wanted_nodes[cells[c].nodes[faces[f][n]]]; ++n)
        key[n] = cells[c].nodes[faces[f][n]];
      if (n < faces[f].size())
        continue;

      // A face of a collapsed cell has fewer vertices, or is none at all.
      std::sort(key.begin(), key.end());
      std::fill(std::unique(key.begin(), key.end()), key.end(), no_index);
      if (key[std::min<std::size_t>(n, 3) - 1] != no_index)
        visit(CellFace{key, c, f});
    }
  }
}

/// A vertex of a boundary face, with the vertices after and before it.
struct BoundaryCorner {
  unsigned int vertex;
  unsigned int next;
  unsigned int previous;
};

std::vector<BoundaryCorner> sorted_boundary_corners(const Mesh &mesh) {
  const FaceTable table(mesh);
  std::vector<BoundaryCorner> corners;
  for (std::size_t i = 0; i < table.sides().size(); ++i) {
    if (!table.is_alone(i))
      continue;
    const LocalNodes face = face_vertices(mesh.cells[table.sides()[i].cell], table.sides()[i].face);
    const std::size_t size = face.size();
    // In 2D a face is counted at its start only, so that each vertex has one.
    for (std::size_t v = 0; v < (size == 2 ? 1 : size); ++v)
      corners.push_back({face[v], face[(v + 1) % size], face[(v + size - 1) % size]});
  }
  std::sort(corners.begin(), corners.end(),
            [](const BoundaryCorner &a, const BoundaryCorner &b) { return a.vertex < b.vertex; });
  return corners;
}

/// Whether walking from face to face around a vertex passes each of its corners once.
bool is_one_fan(const BoundaryCorner *begin, const BoundaryCorner *end) {
  const BoundaryCorner *corner = begin;
  for (std::ptrdiff_t left = end - begin; left > 0; --left) {
    corner = std::find_if(
        begin, end, [&](const BoundaryCorner &other) { return other.next == corner->previous; });
    if (corner == end || (corner == begin) != (left == 1))
      return false;
  }
  return true;
}

} // namespace

std::vector<unsigned int> face_vertices(const MeshCell &cell, unsigned int face) {
  std::vector<unsigned int> vertices = shape_table(cell.shape).faces[face];
  for (unsigned int &vertex : vertices)
    vertex = cell.nodes[vertex];
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  if (vertices.size() > 1 && vertices.front() == vertices.back())
    vertices.pop_back();
  return vertices;
}

FaceTable::FaceTable(const std::vector<MeshCell> &cells, const std::vector<bool> &wanted_nodes)
    : first_of_node(wanted_nodes.size() + 1) {
  // A counting sort on the least vertex leaves only a handful of faces to compare.
  visit_wanted_faces(cells, wanted_nodes,
                     [&](const CellFace &side) { ++first_of_node[side.key[0] + 1]; });
  std::partial_sum(first_of_node.begin(), first_of_node.end(), first_of_node.begin());
  sorted.resize(first_of_node.back());
  std::vector<std::size_t> next = first_of_node;
  visit_wanted_faces(cells, wanted_nodes,
                     [&](const CellFace &side) { sorted[next[side.key[0]]++] = side; });
  for (std::size_t n = 0; n < wanted_nodes.size(); ++n)
    std::sort(sorted.data() + first_of_node[n], sorted.data() + first_of_node[n + 1],
              [](const CellFace &a, const CellFace &b) {
                return std::tie(a.key, a.cell) < std::tie(b.key, b.cell);
              });
}

FaceTable::FaceTable(const Mesh &mesh)
    : FaceTable(mesh.cells, std::vector<bool>(mesh.nodes.size(), true)) {}

FaceTable FaceTable::for_groups(const Mesh &mesh) {
  std::vector<bool> in_group(mesh.nodes.size());
  for (const FaceGroup &group : mesh.face_groups)
    for (const std::vector<unsigned int> &face : group.faces)
      for (const unsigned int vertex : face)
        in_group[vertex] = true;
  return {mesh.cells, in_group};
}

std::pair<FaceTable::Iterator, FaceTable::Iterator>
FaceTable::find(const std::vector<unsigned int> &vertices) const {
  CellFace wanted{empty_face_key, 0, 0};
  if (vertices.empty() || vertices.size() > wanted.key.size())
    return {sorted.end(), sorted.end()};
  std::copy(vertices.begin(), vertices.end(), wanted.key.begin());
  std::sort(wanted.key.begin(), wanted.key.end());
  const auto [begin, end] = starting_at(wanted.key[0]);
  return std::equal_range(begin, end, wanted,
                          [](const CellFace &a, const CellFace &b) { return a.key < b.key; });
}

std::pair<FaceTable::Iterator, FaceTable::Iterator>
FaceTable::starting_at(unsigned int node) const {
  return {sorted.begin() + static_cast<std::ptrdiff_t>(first_of_node[node]),
          sorted.begin() + static_cast<std::ptrdiff_t>(first_of_node[node + 1])};
}

bool FaceTable::is_alone(std::size_t index) const {
  return (index == 0 || sorted[index - 1].key != sorted[index].key) &&
         (index + 1 == sorted.size() || sorted[index + 1].key != sorted[index].key);
}

bool is_pinched(const Mesh &mesh) {
  const std::vector<BoundaryCorner> corners = sorted_boundary_corners(mesh);
  for (std::size_t begin = 0, end = 0; begin < corners.size(); begin = end) {
    while (end < corners.size() && corners[end].vertex == corners[begin].vertex)
      ++end;
    if (!is_one_fan(corners.data() + begin, corners.data() + end))
      return true;
  }
  return false;
}

} // namespace tertium
