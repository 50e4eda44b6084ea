#pragma once

#include "discretization/conditions.h"
#include "discretization/tangent_matrix.h"

namespace tertium {

/// What is kept for each quadrature point of a medium.
struct MediumPoint {
  GapShape gap;
  double tangent_weight = 1;
  double barrier_share = 0; ///< How much of its force comes from the barrier.
  double damping = 0;       ///< Its own addition to the shift.
  double pole_distance = 1; ///< At the last tangent.
};

/// The place where J is least.
struct WeakestPoint {
  double jacobian = std::numeric_limits<double>::max();
  unsigned int cell = no_index;
  unsigned int point = 0;
};

/// Integrates the materials over this rank's cells. Only placing the points communicates.
class Assembler {
public:
  Assembler(const Space &space, const Conditions &conditions);

  /// Takes up the media's quadrature rules. A change forgets what the points kept. Collective.
  void subdivide(const Tuning &tuning);

  const ShapeTable &quadrature(const Cell &cell) const;

  /// The kernel, set up for the quadrature points of a cell.
  CellKernel &kernel_for(unsigned int cell_index, bool with_hessian);

  /// The points of a cell of a medium.
  MediumPoint *medium_points(unsigned int cell_index) {
    return &points[first_medium_points[cell_index]];
  }

  PointConditions conditions_at(unsigned int cell_index, unsigned int point) const;

  /// Adds the internal forces and heat flows of @p domain, or of all, and their tangent if that is
  /// given. @p rate_origin may be null. Stops at the first point whose J is not positive.
  WeakestPoint assemble(const double *state, const double *rate_origin, Residual &residual,
                        TangentMatrix *tangent, unsigned int domain = no_index);

  /// Over the quadrature points of a cell.
  double least_jacobian(unsigned int cell_index, const double *state);

  /// The tangent of @p domain alone, with no shift, times @p direction.
  Vector derivative(const double *state, const double *direction, unsigned int domain);

  /// The energy of the owned cells. Infinite if one is inverted or has come much closer to a pole.
  double energy(const double *state);

  double volume() const { return owned_volume; }
  double volume_at(unsigned int cell_index, unsigned int point) const {
    return geometry[first_points[cell_index] + point].volume;
  }

  std::vector<PointConditions> domain_conditions;

private:
  bool needs_hessian(const Cell &cell) const;
  void place_points();
  void measure_gaps(unsigned int medium);
  void add_cell_residual(const Cell &cell, Residual &residual) const;

  const Space &space;
  const Conditions &conditions;
  CellKernel kernel;
  std::vector<unsigned int> subdivisions; // by domain
  std::vector<std::size_t> first_points, first_medium_points;
  std::vector<PointGeometry> geometry;
  std::vector<MediumPoint> points;
  double owned_volume = 0;
};

} // namespace tertium
