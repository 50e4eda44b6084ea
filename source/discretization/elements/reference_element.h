#pragma once

#include "model/model.h"

#include <functional>
#include <vector>

namespace tertium {

/// Shape functions and their derivatives at a set of points of the reference cell.
struct ShapeTable {
  unsigned int n_nodes = 0;
  unsigned int width = 0;   ///< n_nodes, padded with zeros to a multiple of 4.
  unsigned int n_slots = 0; ///< As in PointTerms, second derivatives included.
  std::vector<Point3> points;
  std::vector<double> weights;
  std::vector<double> data;

  /// In an axisymmetric model, a point's weight takes the radius this share of the way to the
  /// cell's centre. Else a point on the axis would have none.
  double inset = 0;

  unsigned int size() const { return points.size(); }

  /// One value for each node.
  const double *at(unsigned int point, unsigned int slot) const {
    return &data[(std::size_t{point} * n_slots + slot) * width];
  }
};

struct ReferenceFace {
  std::vector<unsigned int> nodes; ///< Those of the cell that lie on it, its vertices first.
  unsigned int n_vertices = 0;
  std::array<Vector3, 2> tangents; ///< Their cross product points outwards.
  ShapeTable quadrature;
  ShapeTable symmetric; ///< Gauss points that are the same however the face is turned.
  ShapeTable patch;     ///< 3×3 points that fix the face's shape, or 3 in 2D.
  ShapeTable centre;
};

/// The scalar element that u, θ and the p_i share on cells of one shape.
struct ReferenceElement {
  /// Writes the slots of shape function `node` at a point.
  using ShapeFunction = std::function<void(unsigned int node, const Point3 &, double *slots)>;

  ReferenceElement(CellShape shape, std::vector<Point3> nodes, ShapeFunction shape_function);

  ShapeTable tabulate(const std::vector<Point3> &points, std::vector<double> weights = {}) const;

  /// The linear shape function of @p vertex.
  double vertex_weight(unsigned int vertex, const Point3 &point) const;

  /// The points at which a solid's or a medium's @p material is integrated, unless it asks for
  /// Lobatto's.
  const ShapeTable &open_rule(const Material &material) const {
    return material.is_integrated_less && reduced.size() > 0 ? reduced : gauss;
  }

  /// How far @p point lies outside the reference cell; 0 or less inside.
  double excess(const Point3 &point) const;

  CellShape shape;
  unsigned int dimension;
  bool simplex;
  unsigned int n_vertices;
  std::vector<Point3> nodes; ///< The vertices come first.
  ShapeFunction shape_function;

  ShapeTable gauss;
  ShapeTable reduced;              ///< Only for serendipity cells.
  ShapeTable centroid;             ///< Only for linear simplices.
  std::vector<ShapeTable> lobatto; ///< By how often the rule is halved, as far as that helps.
  ShapeTable at_nodes;
  std::vector<ReferenceFace> faces;
};

} // namespace tertium
