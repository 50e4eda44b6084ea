#pragma once

#include <tertium/mesh/mesh.h>

namespace tertium {

/// The cells around each vertex of a mesh, which must outlive this.
class NodeCells {
public:
  explicit NodeCells(const Mesh &mesh);

  /// Whether one cell has all of @p vertices. A line or a face then only marks a part of that cell;
  /// any other is a beam or a sheet.
  bool share_a_cell(const std::vector<unsigned int> &vertices) const;

  /// The faces all of whose vertices are among @p nodes, each once and with its vertices sorted.
  std::vector<std::vector<unsigned int>> faces_within(std::vector<unsigned int> nodes) const;

private:
  const Mesh &mesh;
  std::vector<std::vector<unsigned int>> cells_at;
};

} // namespace tertium
