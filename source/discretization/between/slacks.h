#pragma once

#include "discretization/assembly/cell_kernel.h"
#include "discretization/assembly/quadrature_points.h"
#include "discretization/assembly/steering.h"

namespace tertium {

/// A cell of a meshed medium need not follow its ties at once. After a step that would crush it, or
/// that pulls on it, its apex is put where the cell has the force that the step predicts. So no
/// cell holds a step back, and Newton's method finds the contacts as an active set method does.
class SlackPlanner {
public:
  SlackPlanner(const Space &space, const QuadraturePoints &points, const Steering &steering);

  /// For @p step from @p state, after which each domain's law has its entry of @p law_scales.
  /// Collective.
  Slacks plan(const double *state, const double *step, const std::vector<double> &law_scales);

  /// The points that the last plan has moved, by their number among those of the media.
  std::vector<std::size_t> moved_points;

private:
  const Space &space;
  const QuadraturePoints &points;
  const Steering &steering;
  CellKernel kernel;
};

} // namespace tertium
