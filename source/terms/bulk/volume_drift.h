#pragma once

#include "discretization/assembly/quadrature_points.h"
#include "terms/bulk/dilatation.h"

namespace tertium {

/// A straight step changes volumes to the second order, and in rubber that makes huge pressures
/// which the next step takes away again. So Newton's method goes by the pressure that the step has
/// predicted, as if that were an unknown of its own. The solutions stay the same.
class VolumeDrift {
public:
  VolumeDrift(const Space &space, const QuadraturePoints &points);

  /// Forgets the last step.
  void reset();

  /// Notes what @p length times @p step from @p state does beyond the first order.
  void take_step(const double *state, const double *step, double length);

  /// Has a cell's tangent leave that out. Call it before the material fills in the points,
  void steer(unsigned int cell, Dilatation &dilatation) const;

  /// and this afterwards.
  void keep_tensions(unsigned int cell, const Dilatation &dilatation);

  /// Takes the same out of the J̄ of a @p trial state, which lies along a step from the last
  /// linearized @p state. Returns the energy that stands in for it.
  double straighten(unsigned int cell, const double *state, const double *trial,
                    Dilatation &dilatation);

private:
  /// At each point, J̄ less its first-order prediction. The step starts at @p from, and is
  /// @p length times @p to less @p from_share times @p from.
  const std::vector<double> &drifts_of(unsigned int cell, const double *from, const double *to,
                                       double length, double from_share);

  const Space &space;
  const QuadraturePoints &points;
  CellKernel kernel;
  Dilatation projection{kernel};
  std::vector<std::size_t> first_points; // by cell, among those that are locking-free
  std::vector<double> drifts, tensions;  // by point
  std::vector<Matrix3> gradients;
  std::vector<double> of_cell;
};

} // namespace tertium
