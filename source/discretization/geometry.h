#pragma once

#include "discretization/space.h"

namespace tertium {

/// The isoparametric map of the undeformed cell at one point.
struct PointGeometry {
  Matrix3 inverse_jacobian;
  double volume = 0; ///< The quadrature weight times the determinant and the depth.
  HoopFactors hoop;
};

/// The positions of a cell's nodes, moved by the displacement in @p state if that is given.
class CellPositions {
public:
  CellPositions(const Space &space, const Cell &cell, const double *state = nullptr);

  Point3 position(const ShapeTable &table, unsigned int point) const;

  /// The derivative by the reference coordinates. In 2D it maps z to itself.
  Matrix3 jacobian(const ShapeTable &table, unsigned int point) const;

  PointGeometry geometry(const ShapeTable &table, unsigned int point) const;

  /// The outward normal times the area that a quadrature point of @p face stands for.
  Vector3 area(const ReferenceFace &face, unsigned int point) const {
    return depth(face.quadrature, point) * section(face, point);
  }

  /// The same per unit of depth.
  Vector3 section(const ReferenceFace &face, unsigned int point) const;

  double depth(const ShapeTable &table, unsigned int point) const {
    return model.is_axisymmetric() ? model.depth_at(position(table, point)[0]) : thickness;
  }

  /// The interpolation of the positions with the given weight for each node, less the first node.
  Vector3 combine(const double *weights) const;

private:
  const Model &model;
  const ReferenceElement &element;
  double thickness;
  Point3 origin;
  std::array<Vector3, 27> offsets;
};

/// One component of @p state at a point of @p cell.
double value_at(const Space &space, const Cell &cell, const ShapeTable &table, unsigned int point,
                const double *state, unsigned int component);

/// The displacement or the force that @p values have at an owned @p node.
Vector3 vector_at(const Space &space, const Node &node, const Vector &values);
void set_vector_at(const Space &space, const Node &node, const Vector3 &vector, Vector &values);

} // namespace tertium
