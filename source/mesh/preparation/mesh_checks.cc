#include "mesh/preparation/mesh_checks.h"

#include "mesh/cell_geometry.h"

#include <algorithm>
#include <cmath>

namespace tertium {
namespace {

/// Keeps volumes, and the squares of areas, within the range of a double.
constexpr double max_coordinate = 1e50;

/// A Jacobian below this, with the tangents scaled to unit length, counts as zero.
constexpr double degenerate_jacobian = 1e-12;

/// How far a corner of 180 degrees may open further, as when coordinates are written to 8 digits.
constexpr double corner_slack = 1e-6;

void check_cell_nodes(const Mesh &mesh, unsigned int index, const CellLocator &locate) {
  const MeshCell &cell = mesh.cells[index];
  const ShapeFacts &table = shape_table(cell.shape);
  const auto refuse = [&](const std::string &cause) { throw InputError(locate(index), cause); };
  if (table.dimension != mesh.dimension)
    refuse("A " + std::to_string(mesh.dimension) + "D mesh cannot hold a " + table.name + ".");
  if (cell.nodes.size() != table.n_vertices && cell.nodes.size() != table.node_points.size())
    refuse("A " + table.name + " has " + std::to_string(cell.nodes.size()) + " nodes. It needs " +
           std::to_string(table.n_vertices) + " or " + std::to_string(table.node_points.size()) +
           ".");
  for (const unsigned int node : cell.nodes) {
    if (node >= mesh.nodes.size())
      refuse("A cell uses node " + std::to_string(node) + ", but the mesh has only " +
             std::to_string(mesh.nodes.size()) + " nodes.");
    for (const double x : mesh.nodes[node])
      if (!(std::abs(x) <= max_coordinate))
        refuse("A cell has a node at " + point_text(mesh.nodes[node], mesh.dimension) +
               ". Coordinates must be finite numbers of size below 1e50.");
  }
  for (auto node = cell.nodes.begin(); node != cell.nodes.end(); ++node)
    if (std::find(cell.nodes.begin(), node, *node) != node)
      refuse("The mesh is degenerate: " + cell_text(mesh, cell) +
             " uses one node twice. Give it as a triangle or a tetrahedron.");
}

void check_group_indices(const Mesh &mesh, const SourceLocation &where) {
  for (const Region &region : mesh.regions)
    for (const unsigned int cell : region.cells)
      if (cell >= mesh.cells.size())
        throw InputError(where, "Region '" + label(region) + "' lists cell " +
                                    std::to_string(cell) + ", which the mesh does not have.");
  for (const FaceGroup &group : mesh.face_groups)
    for (const std::vector<unsigned int> &face : group.faces)
      for (const unsigned int node : face)
        if (node >= mesh.nodes.size())
          throw InputError(where, "Face group '" + label(group) + "' lists node " +
                                      std::to_string(node) + ", which the mesh does not have.");
}

/// The basis at the places where the Jacobian of one kind of cell is checked.
struct JacobianSamples {
  JacobianSamples(CellShape shape, std::size_t n_nodes) {
    const ShapeFacts &table = shape_table(shape);
    const Coordinates centre = table.centre();
    if (table.is_simplex && n_nodes == table.n_vertices) {
      inside.emplace_back(shape, n_nodes, centre);
      return;
    }
    for (std::size_t n = 0; n < n_nodes; ++n) {
      Coordinates point = table.node_points[n];
      at_nodes.emplace_back(shape, n_nodes, point);
      for (unsigned int d = 0; d < table.dimension; ++d)
        point[d] = centre[d] + (point[d] - centre[d]) / std::sqrt(3.);
      inside.emplace_back(shape, n_nodes, point);
    }
  }

  std::vector<ShapeValues> at_nodes;
  std::vector<ShapeValues> inside;
};

class CellOrienter {
public:
  CellOrienter(Mesh &mesh, const CellLocator &locate) : mesh(mesh), locate(locate) {}

  void orient(unsigned int index) {
    MeshCell &cell = mesh.cells[index];
    const ShapeFacts &table = shape_table(cell.shape);
    const CellGeometry geometry(mesh, cell);
    const JacobianSamples &straight = samples(cell.shape, table.n_vertices);
    const double sign = determinant(geometry.tangents(straight.inside[0])) < 0 ? -1 : 1;
    check(index, geometry, straight, sign, "Its corners must be in order and make a convex cell.");
    if (geometry.is_curved())
      check(index, geometry, samples(cell.shape, cell.nodes.size()), sign,
            "Its edges are curved too much; use smaller cells there, or first-order cells.");
    if (sign < 0) {
      const std::vector<unsigned int> nodes = cell.nodes;
      for (std::size_t n = 0; n < nodes.size(); ++n)
        cell.nodes[n] = nodes[table.mirrored[n]];
    }
  }

private:
  const JacobianSamples &samples(CellShape shape, std::size_t n_nodes) {
    return known_samples.try_emplace({shape, n_nodes}, shape, n_nodes).first->second;
  }

  void check(unsigned int index, const CellGeometry &geometry, const JacobianSamples &points,
             double sign, const char *remedy) const {
    const auto least_jacobian = [&](const std::vector<ShapeValues> &bases) {
      double least = 1;
      for (const ShapeValues &basis : bases) {
        const Tangents axes = geometry.tangents(basis);
        const double scale = length(axes[0]) * length(axes[1]) * length(axes[2]);
        least = std::min(least, scale > 0 ? sign * determinant(axes) / scale : 0);
      }
      return least;
    };
    const double inside = least_jacobian(points.inside);
    if (inside < -degenerate_jacobian || least_jacobian(points.at_nodes) < -corner_slack)
      throw InputError(locate(index), "The mesh is tangled: " + cell_text(mesh, mesh.cells[index]) +
                                          " is partly inside out. " + remedy);
    if (inside <= degenerate_jacobian)
      throw InputError(locate(index),
                       "The mesh is degenerate: " + cell_text(mesh, mesh.cells[index]) +
                           " is flat. Every cell needs a positive " +
                           (mesh.dimension == 2 ? "area." : "volume."));
  }

  Mesh &mesh;
  const CellLocator &locate;
  std::map<std::pair<CellShape, std::size_t>, JacobianSamples> known_samples;
};

/// Whether two cells run around their common face in opposite senses, as they do if they lie on
/// opposite sides of it.
bool face_each_other(const Mesh &mesh, const CellFace &a, const CellFace &b) {
  const auto around = [&](const CellFace &side) {
    const MeshCell &cell = mesh.cells[side.cell];
    const LocalNodes &corners = shape_table(cell.shape).faces[side.face];
    FaceKey vertices{};
    for (std::size_t n = 0; n < corners.size(); ++n)
      vertices[n] = cell.nodes[corners[n]];
    return vertices;
  };
  const std::size_t size = shape_table(mesh.cells[a.cell].shape).faces[a.face].size();
  const FaceKey first = around(a);
  const FaceKey second = around(b);
  if (size == 2)
    return first[0] == second[1];
  const std::size_t start = std::find(second.begin(), second.end(), first[0]) - second.begin();
  return second[(start + size - 1) % size] == first[1] &&
         second[(start + 1) % size] == first[size - 1];
}

} // namespace

void check_structure(const Mesh &mesh, const SourceLocation &where, const CellLocator &locate) {
  if (mesh.cells.empty())
    throw InputError(where, "The mesh has no cells. It needs triangles, quadrilaterals, tetrahedra "
                            "or hexahedra.");
  check_mesh_fits(static_cast<double>(mesh.cells.size()), 0, where);
  for (unsigned int c = 0; c < mesh.cells.size(); ++c) {
    check_cell_nodes(mesh, c, locate);
    if (mesh.dimension == 3 && mesh.cells[c].shape != mesh.cells[0].shape)
      throw InputError(locate(c), "The mesh mixes hexahedra and tetrahedra, whose faces cannot "
                                  "match. A 3D mesh must have only one of the two.");
  }
  check_group_indices(mesh, where);
}

void orient_cells(Mesh &mesh, const CellLocator &locate) {
  CellOrienter orienter(mesh, locate);
  for (unsigned int c = 0; c < mesh.cells.size(); ++c)
    orienter.orient(c);
}

void check_neighbours(const Mesh &mesh, const FaceTable &faces, const CellLocator &locate) {
  const std::vector<CellFace> &sides = faces.sides();
  for (std::size_t i = 1; i < sides.size(); ++i) {
    if (sides[i].key != sides[i - 1].key)
      continue;
    const bool is_third = i > 1 && sides[i].key == sides[i - 2].key;
    const bool opposite = face_each_other(mesh, sides[i - 1], sides[i]);
    if (is_third || !opposite)
      throw InputError(locate(sides[i].cell),
                       "The mesh is tangled: " + cell_text(mesh, mesh.cells[sides[i].cell]) +
                           " overlaps " +
                           cell_text(mesh, mesh.cells[sides[opposite ? i - 2 : i - 1].cell]) +
                           ". A face may have only one cell on each side.");
  }
}

} // namespace tertium
