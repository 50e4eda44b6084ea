#pragma once

#include "mesh/face_table.h"

#include <functional>

namespace tertium {

/// Both sides of a face between two cells.
using InnerFace = std::array<CellFace, 2>;

/// Cuts a mesh open along faces between its solid cells. The cells keep their indices.
class MeshCut {
public:
  /// A cell that is not @p is_solid holds nothing together, and stays with a solid beside it.
  MeshCut(Mesh &mesh, std::function<bool(unsigned int)> is_solid)
      : table(mesh), mesh(mesh), is_solid(std::move(is_solid)) {}

  /// The faces between two solid cells that are @p wanted.
  std::vector<InnerFace> select(const std::function<bool(const InnerFace &)> &wanted) const;

  /// Gives the cells around each node of the @p faces a copy of it wherever those part them. The
  /// face groups that are @p two_sided get both sides of a cut face, and the others one. Call it
  /// once.
  void apply(const std::vector<InnerFace> &faces, const std::vector<unsigned int> &two_sided);

  const FaceTable table; ///< Of the uncut mesh.

private:
  std::vector<InnerFace> inner_faces() const;
  void copy_nodes(const std::vector<InnerFace> &faces);

  Mesh &mesh;
  const std::function<bool(unsigned int)> is_solid;
};

} // namespace tertium
