#pragma once

#include "material/material.h"

namespace tertium {

/// The pressure P(g) of a meshed medium across a gap g: that of its law in a layer which is
/// squeezed from the width #range, and 0 in a wider gap.
struct GapLaw {
  /// A straight line through one point of that curve.
  struct Line {
    double pressure_at(double other_gap) const { return pressure - stiffness * (other_gap - gap); }

    double gap = 0, pressure = 0;
    double stiffness = 0;
    double by_temperature = 0;
  };

  Line tangent_at(double gap) const;

  /// The work per area that has squeezed it to a @p gap.
  double energy_at(double gap) const;

  /// What Newton's method takes for the curve, at an iterate with this @p gap, which may be
  /// negative, and this @p pressure, which may be a tension. The line goes through the point of the
  /// curve that has the same p − c g, with c the @p augmentation.
  Line line_for(double gap, double pressure, double augmentation) const;

  const Material &medium;
  double scale; ///< Multiplies its law.
  double range;
  double temperature;

private:
  /// The gap g with P(g) − c g = @p level.
  double gap_for(double level, double c) const;
};

} // namespace tertium
