#pragma once

#include <tertium/mesh/mesh.h>

#include <array>
#include <string>
#include <vector>

namespace tertium {

using Coordinates = std::array<double, 3>;

/// Indices into MeshCell::nodes.
using LocalNodes = std::vector<unsigned int>;

constexpr unsigned int max_cell_nodes = 27;

/// The topology of a reference cell.
struct ShapeFacts {
  std::string name;
  std::string plural;
  unsigned int dimension = 0;
  unsigned int n_vertices = 0;
  bool is_simplex = false;

  /// For each node of the second-order cell, the vertices of which it is the centre.
  std::vector<LocalNodes> node_parents;

  /// The vertices around each face, anticlockwise as seen from outside. The faces are in the order
  /// of Abaqus's S1, S2, ...
  std::vector<LocalNodes> faces;

  /// The reference coordinates of each node.
  std::vector<Coordinates> node_points;

  /// The node order that turns a cell inside out.
  LocalNodes mirrored;

  /// The node at the reference coordinates @p point, which must be those of a node.
  unsigned int node_at(const Coordinates &point) const;

  /// The mean of the reference coordinates of @p nodes.
  Coordinates centre_of(const LocalNodes &nodes) const;

  /// The reference coordinates of the centroid.
  Coordinates centre() const;
};

const ShapeFacts &shape_table(CellShape shape);

/// The Lagrange basis of a cell at one reference point.
struct ShapeValues {
  /// @p n_nodes tells first from second order.
  ShapeValues(CellShape shape, std::size_t n_nodes, const Coordinates &point);

  std::array<double, max_cell_nodes> values{};
  std::array<Coordinates, max_cell_nodes> gradients{};
};

} // namespace tertium
