#pragma once

#include "mesh/cell_shape.h"

namespace tertium {

/// The derivatives of position along the three reference axes. In 2D the last is the z direction.
using Tangents = std::array<Coordinates, 3>;

Coordinates cross(const Coordinates &a, const Coordinates &b);
double dot(const Coordinates &a, const Coordinates &b);
double length(const Coordinates &a);
double determinant(const Tangents &tangents);

/// The map from the reference cell to one cell of a Mesh. It works relative to the first vertex, so
/// it loses no digits far from the origin.
class CellGeometry {
public:
  CellGeometry(const Mesh &mesh, const MeshCell &cell);

  /// The straight cell's if @p basis is of first order, else the curved cell's.
  Tangents tangents(const ShapeValues &basis) const;

  Coordinates position(const ShapeValues &basis) const;

  /// The reference coordinates of @p point in the straight-sided cell.
  Coordinates reference_point(const Coordinates &point) const;

  /// The vector from the straight-sided to the curved cell at a reference point.
  Coordinates bulge(const Coordinates &reference) const;

  /// Whether any node is off its place in the straight-sided cell by more than rounding.
  bool is_curved() const;

private:
  Coordinates offset(const ShapeValues &basis) const;

  CellShape shape;
  const ShapeFacts &table;
  std::size_t n_nodes;
  Coordinates origin;
  std::array<Coordinates, max_cell_nodes> offsets{};
};

/// "(x, y)" or "(x, y, z)", for messages.
std::string point_text(const Coordinates &point, unsigned int dimension);

/// "the triangle at (x, y)", for messages.
std::string cell_text(const Mesh &mesh, const MeshCell &cell);

} // namespace tertium
