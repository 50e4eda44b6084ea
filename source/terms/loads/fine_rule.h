#pragma once

#include "discretization/geometry.h"
#include "terms/loads/patch_pieces.h"

#include <deal.II/base/quadrature.h>

namespace tertium {

/// A Gauss rule on a cell or face with so many points that the polynomials through them hold the
/// product of any two shape functions. A simplex is taken as a cube with collapsed sides.
class FineRule {
public:
  /// Up to three numbers that follow from the loads at a point.
  using Integrand = std::function<Vector3(const Point3 &)>;

  /// @p face_number is no_index for the cell itself.
  FineRule(const ReferenceElement &element, unsigned int face_number);

  /// The cell or face whose nodes have these @p positions.
  PatchPiece whole(const CellPositions &positions) const;

  /// The values at the rule's points with which it integrates those polynomials times @p integrand
  /// as Gauss rules on all @p pieces do.
  std::vector<Vector3> project(const Integrand &integrand,
                               const std::vector<PatchPiece> &pieces) const;

  ReferenceFace face; ///< Its quadrature is the rule, for a cell too.

private:
  /// The point of the reference shape for one of the cube, and the map's determinant.
  std::pair<Point3, double> from_cube(const Point3 &point) const;

  /// The polynomials through the points of #line, at @p coordinate. Beyond the rule's dimension
  /// there is only the constant.
  boost::container::static_vector<double, 6> lagrange(unsigned int direction,
                                                      double coordinate) const;

  unsigned int dimension;
  bool simplex;
  dealii::Quadrature<1> line, short_line;
  ShapeTable net;
};

} // namespace tertium
