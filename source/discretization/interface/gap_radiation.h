#pragma once

#include "discretization/assembly/tangent_matrix.h"
#include "discretization/constraints/conditions.h"

namespace tertium {

/// Grey radiation between the faces that lie opposite each other across a medium.
class GapRadiation {
public:
  /// Collective.
  GapRadiation(const Space &space, const Conditions &conditions);

  /// Adds the heat flows in @p medium, or in all for no_index. It does not communicate.
  void assemble(const double *state, unsigned int medium, Residual &residual,
                TangentMatrix *tangent) const;

  /// A sentence for each medium whose gap is too wide for that. Collective.
  std::vector<std::string> describe_wide_gaps() const;

private:
  /// A drawn cell conducts θ⁴ with the conductance times the width, which adds up across any number
  /// of layers. A meshed one takes the difference in θ⁴ between its faces.
  struct Point {
    unsigned int cell, gauss_point;
    double conductance; // per area and θ⁴
    double area, width;
    double area_ratio; // of the smaller face to the larger
  };

  void assemble_drawn(const Point &point, const double *state, Residual &residual,
                      TangentMatrix *tangent) const;
  void assemble_meshed(const Point &point, const double *state, Residual &residual,
                       TangentMatrix *tangent) const;

  /// The slope of θ⁴ for the tangent, at an absolute @p temperature.
  double steered_slope(const Point &point, double temperature) const;

  const Space &space;
  std::vector<Point> points;
};

} // namespace tertium
