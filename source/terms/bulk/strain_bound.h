#pragma once

#include "discretization/assembly/quadrature_points.h"

namespace tertium {

/// Tells from the nodes alone that a step leaves a cell of a solid far from being crushed.
class StrainBound {
public:
  StrainBound(const Space &space, const QuadraturePoints &points);

  /// True only if each point keeps over @p share of its J all along @p step. It is always false in
  /// a medium, in an axisymmetric model, and where the cell has turned far.
  bool keeps_volume(unsigned int cell, const double *state, const double *step, double share) const;

private:
  /// No less than the norm of the gradient of @p motion at any point.
  double greatest_gradient(unsigned int cell, const double *motion) const;

  const Space &space;

  /// By cell, the largest norm of the shape functions' gradients at a point; 0 for no bound.
  std::vector<double> steepnesses;
};

} // namespace tertium
