#include "mesh/node_cells.h"

#include "base/sort_uniquely.h"
#include "mesh/face_table.h"
#include "mesh/mesh_tools.h"

#include <algorithm>
#include <set>

namespace tertium {

NodeCells::NodeCells(const Mesh &mesh) : mesh(mesh), cells_at(mesh.nodes.size()) {
  for (unsigned int c = 0; c < mesh.cells.size(); ++c)
    for (unsigned int v = 0; v < vertex_count(mesh.cells[c].shape); ++v)
      cells_at[mesh.cells[c].nodes[v]].push_back(c);
}

bool NodeCells::share_a_cell(const std::vector<unsigned int> &vertices) const {
  const auto has_all = [&](unsigned int cell) {
    return std::all_of(vertices.begin(), vertices.end(), [&](unsigned int vertex) {
      return std::binary_search(cells_at[vertex].begin(), cells_at[vertex].end(), cell);
    });
  };
  return std::any_of(cells_at[vertices[0]].begin(), cells_at[vertices[0]].end(), has_all);
}

std::vector<std::vector<unsigned int>>
NodeCells::faces_within(std::vector<unsigned int> nodes) const {
  std::sort(nodes.begin(), nodes.end());
  std::set<unsigned int> cells;
  for (const unsigned int node : nodes)
    cells.insert(cells_at[node].begin(), cells_at[node].end());
  std::set<std::vector<unsigned int>> faces;
  for (const unsigned int cell : cells)
    for (unsigned int f = 0; f < shape_table(mesh.cells[cell].shape).faces.size(); ++f) {
      std::vector<unsigned int> face = face_vertices(mesh.cells[cell], f);
      const auto is_member = [&](unsigned int vertex) {
        return std::binary_search(nodes.begin(), nodes.end(), vertex);
      };
      if (!std::all_of(face.begin(), face.end(), is_member))
        continue;

      // A face of a collapsed cell has fewer vertices, or is none at all.
      sort_uniquely(face);
      if (face.size() >= mesh.dimension)
        faces.insert(std::move(face));
    }
  return {faces.begin(), faces.end()};
}

} // namespace tertium
