#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

namespace dealii {
template <int dim, int spacedim>
class Triangulation;
}

namespace tertium {

/// The cell shapes that Tertium computes on.
enum class CellShape { triangle, quadrilateral, tetrahedron, hexahedron };

/// One cell of a Mesh.
struct MeshCell {
  CellShape shape = CellShape::quadrilateral; ///< Its shape.

  /// Indices into Mesh::nodes: the vertices in deal.II's order, then for a curved cell the other
  /// nodes of FE_Q(2) or FE_SimplexP(2), in that element's order.
  std::vector<unsigned int> nodes;
};

/// A set of cells. Regions may overlap.
struct Region {
  std::string name;                ///< Empty if it only has a number.
  int number = -1;                 ///< Negative if it only has a name.
  std::vector<unsigned int> cells; ///< Indices into Mesh::cells.
};

/// A set of faces, on the boundary or inside. Groups may overlap.
struct FaceGroup {
  std::string name;                             ///< Empty if it only has a number.
  int number = -1;                              ///< Negative if it only has a name.
  std::vector<std::vector<unsigned int>> faces; ///< The vertices of each face, in any order.
};

/// A conforming coarse mesh with named regions and faces, the same on every rank.
struct Mesh {
  unsigned int dimension = 2;               ///< 2 or 3.
  std::vector<std::array<double, 3>> nodes; ///< Coordinates; z is 0 in 2D.
  std::vector<MeshCell> cells;              ///< Of either orientation.
  std::vector<Region> regions;              ///< What `Regions` selects from.
  std::vector<FaceGroup> face_groups;       ///< What `Faces` selects from.
};

/// The active cells of a serial triangulation without hanging nodes, as a Mesh. Material ids number
/// the regions and boundary ids the face groups; the two maps give them names as well. If it uses
/// manifolds, the cells are of second order and follow them.
template <int dim>
Mesh to_mesh(const dealii::Triangulation<dim, dim> &triangulation,
             const std::map<unsigned int, std::string> &region_names = {},
             const std::map<unsigned int, std::string> &face_names = {});

} // namespace tertium
