#pragma once

#include "discretization/assembly/history_store.h"
#include "discretization/assembly/quadrature_points.h"
#include "discretization/assembly/steering.h"
#include "discretization/assembly/tangent_matrix.h"
#include "discretization/assembly/volume_drift.h"

namespace tertium {

/// The place where J is least.
struct WeakestPoint {
  double jacobian = std::numeric_limits<double>::max();
  unsigned int cell = no_index;
  unsigned int point = 0;
};

/// Integrates the materials over this rank's cells. No call communicates.
class Assembler {
public:
  Assembler(const Space &space, const QuadraturePoints &points, const Steering &steering,
            HistoryStore &history);

  /// Starts a solve, or goes on with other points.
  void begin(const Instant &instant);

  /// They hold until the next call.
  const PointConditions &conditions_at(unsigned int cell_index, unsigned int point,
                                       bool is_iterate = false);

  /// Adds all internal forces and heat flows at an iterate, and their tangent. @p rate_origin and
  /// @p start are null if it is steady. Stops at the first point that is not admissible.
  WeakestPoint linearize(const double *state, const double *rate_origin, const double *start,
                         Residual &residual, TangentMatrix &tangent);

  /// Adds the steady forces and heat flows of one domain, with @p moduli if those are given.
  void add_forces(const double *state, unsigned int domain, Residual &forces,
                  const Steering::OfDomain *moduli = nullptr);

  /// Over the quadrature points of a cell.
  double least_jacobian(unsigned int cell_index, const double *state);

  /// The tangent of @p domain alone, with no shift, times @p direction.
  Vector derivative(const double *state, const double *direction, unsigned int domain);

  /// The energy of the owned cells. Infinite if one is inverted or has come much closer to a pole.
  /// @p state lies along a step from the last linearized one, @p origin.
  double energy(const double *origin, const double *state);

  /// Tells it that @p length times @p step is taken from @p state.
  void take_step(const double *state, const double *step, double length) {
    drift.take_step(state, step, length);
  }

  /// Of the history at the last iterate, over the owned cells.
  StepError step_error();

  /// Which material constant has last left its range in this solve, and where. Empty if none has.
  const std::string &fault() const { return last_fault; }

private:
  /// Sets the kernel up for a cell, with the variables of @p state.
  void enter(unsigned int cell_index, const double *state);

  /// The same, with a single point where that is exact. Returns the points, and sets #geometry.
  const ShapeTable &enter_cheaply(unsigned int cell_index, const double *state);

  /// Has the material fill in a point of the cell that was entered. Returns J, or 0 for a fault.
  double evaluate(unsigned int cell_index, unsigned int point, PointTerms &terms);

  /// Integrates the points of that cell.
  void integrate(const Material &material, bool with_tangent);

  const Space &space;
  const QuadraturePoints &points;
  const Steering &steering;
  HistoryStore &history;
  CellKernel kernel;
  const PointGeometry *geometry = nullptr;
  PointGeometry whole_cell;
  std::vector<bool> is_affine; // by domain: its terms are linear in θ, and otherwise follow F alone
  Dilatation dilatation{kernel};
  VolumeDrift drift{space, points};
  TemperatureRate rate;
  std::string last_fault;
  std::vector<double> pole_distances; // of the media's points, at the last tangent
  PointConditions here;
  PointHistory history_here;
};

} // namespace tertium
