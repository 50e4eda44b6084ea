#pragma once

#include "material/kinematics.h"

#include <array>

namespace tertium {

/// In one step, each point keeps at least this share of its J, or of the lower one that it is
/// heading for. With less, the next tangent is far too stiff there; with more, steps come out
/// short.
constexpr double kept_jacobian = 0.3;

/// J at one point along a straight step, which is a cubic in the step's length.
struct JacobianPath {
  JacobianPath(const Matrix3 &F, const Matrix3 &change);

  /// J at that length, over the present one.
  double operator()(double length) const {
    return 1 + length * (coefficients[0] + length * (coefficients[1] + length * coefficients[2]));
  }

  bool falls_below(double share) const { return std::min((*this)(0.5), (*this)(1)) < share; }

  /// The length, up to @p longest, within which J keeps this @p share.
  double length_keeping(double share, double longest) const;

  double jacobian; ///< The present one.
  std::array<double, 3> coefficients;
};

/// A point that held a step back is damped, so that a few cells cannot stall all the others. The
/// damping doubles while it does so, and decays afterwards.
struct Damping {
  double after_step(double before, bool held_back) const;

  double first, decay;
};

} // namespace tertium
