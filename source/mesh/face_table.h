#pragma once

#include "base/no_index.h"
#include "mesh/cell_shape.h"

#include <utility>

namespace tertium {

/// A face's vertices in rising order, padded with no_index.
using FaceKey = std::array<unsigned int, 4>;

/// One side of a face.
struct CellFace {
  FaceKey key;
  unsigned int cell;
  unsigned int face; ///< Index into ShapeFacts::faces.
};

/// The vertices of a cell's face, as a FaceGroup holds them.
std::vector<unsigned int> face_vertices(const MeshCell &cell, unsigned int face);

/// The faces of a list of cells, searchable by their vertices.
class FaceTable {
public:
  using Iterator = std::vector<CellFace>::const_iterator;

  /// Keeps the faces all of whose vertices are marked in @p wanted_nodes.
  FaceTable(const std::vector<MeshCell> &cells, const std::vector<bool> &wanted_nodes);

  /// Keeps all faces.
  explicit FaceTable(const Mesh &mesh);

  /// Keeps at least the faces in the mesh's face groups, which is much cheaper than keeping all.
  static FaceTable for_groups(const Mesh &mesh);

  /// Sorted by key, then by cell, so the sides of one face are adjacent.
  const std::vector<CellFace> &sides() const { return sorted; }

  /// The sides of the face with these vertices, which may be in any order. Empty if there is none.
  std::pair<Iterator, Iterator> find(const std::vector<unsigned int> &vertices) const;

  /// Whether sides()[@p index] has no other side.
  bool is_alone(std::size_t index) const;

private:
  /// The sides of the faces whose least vertex is @p node.
  std::pair<Iterator, Iterator> starting_at(unsigned int node) const;

  std::vector<CellFace> sorted;
  std::vector<std::size_t> first_of_node; ///< Where the faces whose least vertex is n start.
};

/// Whether the boundary of a prepared mesh touches itself, as where two bodies share only a corner
/// or an edge.
bool is_pinched(const Mesh &mesh);

} // namespace tertium
