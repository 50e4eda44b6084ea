#pragma once

#include <tertium/mesh/mesh.h>

#include "mesh/cell_shape.h"

#include <set>

namespace tertium {

/// The least box around some points.
struct Extent {
  void add(const Coordinates &point);

  Coordinates low, high;
};

/// Connected cells that have one shape and are in the same regions. No section of a case can tell
/// them apart.
struct MeshPiece {
  CellShape shape;
  std::size_t n_cells;
  Coordinates origin; ///< The first node of its first cell.
  Extent extent;
  std::set<unsigned int> neighbours; ///< The pieces that it shares a node with.
};

struct GroupName {
  std::string name; ///< Empty if it only has a number.
  int number;       ///< Negative if it only has a name.
};

struct RegionOutline {
  std::string name; ///< As in GroupName, like the next.
  int number;
  std::vector<unsigned int> pieces;
  std::size_t n_cells;
};

/// What every rank knows of a mesh. It does not grow as that gets finer.
struct MeshOutline {
  std::set<CellShape> shapes() const;
  bool has_simplices() const;

  /// For each piece, whether it is in one of the @p chosen regions.
  std::vector<bool> pieces_in(const std::vector<unsigned int> &chosen) const;

  unsigned int dimension = 2;
  std::size_t n_cells = 0;
  bool is_quadratic = false; ///< Some cell has more nodes than vertices.
  Coordinates origin{};      ///< Its first node.
  Extent extent{};
  std::vector<MeshPiece> pieces; ///< In the order of their first cells.
  std::vector<RegionOutline> regions;
  std::vector<GroupName> face_groups;
};

/// A prepared mesh, as the rank that reads it has it.
struct WholeMesh {
  /// Finds the #pieces of the mesh as it now is.
  MeshOutline survey();

  Mesh mesh;
  std::vector<unsigned int> pieces; ///< By cell.
};

} // namespace tertium
