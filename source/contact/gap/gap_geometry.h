#pragma once

#include "contact/gap/gap_point.h"

#include <numeric>

namespace tertium {

/// The gap of a GapPoint at an iterate, with its derivatives by the point's variables.
class GapGeometry {
public:
  using Values = GapPoint::Values;

  /// @p damping is that of the GapMesh.
  GapGeometry(const GapPoint &point, const Values &variables, double damping);

  /// The forces on the variables where the cell bears a @p load. They include the damping.
  Values forces(double load) const;

  /// Adds the derivative of those at a fixed @p load, but for that of the damping.
  void add_stiffness(double load, Couplings::Stiffness &stiffness) const;

  /// Adds the stiffness that resists a slip of one face with this @p force.
  void add_damping(double force, Couplings::Stiffness &stiffness) const;

  GapCell::Shape shape;
  Values gap_rate{};

private:
  const GapPoint *point;
  double width;                // from the plane of the base
  GapCell::Along slope;        // of the gap at the apex, less the damping's drag
  dealii::Tensor<2, 2> metric; // of the axes as they were meshed, over the size of a face
  std::array<Vector3, 2> duals;
  Values width_rate{};
  std::array<Values, 2> place_rates{}, tilt_rates{};
};

inline double dot(const GapPoint::Values &a, const GapPoint::Values &b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

} // namespace tertium
