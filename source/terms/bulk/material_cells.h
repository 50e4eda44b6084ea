#pragma once

#include "discretization/assembly/history_store.h"
#include "terms/bulk/incompatible_modes.h"
#include "terms/bulk/jacobian_path.h"
#include "terms/bulk/volume_drift.h"
#include "terms/equation_term.h"

namespace tertium {

/// The term of the materials in some domains of the space.
class MaterialCells : public EquationTerm {
public:
  void begin(const Instant &instant) override;
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;
  double energy(const Step &step, const Vector &end) override;
  WeakestPoint weakest_point() const override { return weakest; }

  /// One cell's part of that, in a step @p from an iterate to a @p state. It does not communicate.
  double energy_of_cell(unsigned int cell, const double *from, const double *state);

  /// Its steady forces and heat flows. Collective.
  Vector forces(const Vector &state);

  /// Its tangent, with no shift, times @p direction. It does not communicate.
  Vector derivative(const Vector &state, const Vector &direction);

  /// Those of a cell that has incompatible modes.
  IncompatibleModes::Amplitudes amplitudes_in(unsigned int cell, const double *state);

  /// They hold until the next call.
  const PointConditions &conditions_at(unsigned int cell, unsigned int point,
                                       bool is_iterate = false);

  /// Leaves out all but the @p chosen cells of the space. With none, it takes all again.
  virtual void focus_on(const std::vector<bool> &chosen) { focus = chosen; }

  const std::vector<unsigned int> cells; ///< Owned and ghost ones, as indices into Space::cells.

protected:
  MaterialCells(const Space &space, const QuadraturePoints &points, HistoryStore &history,
                const std::function<bool(const Domain &)> &is_own);

  /// Adds what steers Newton's method at a point.
  virtual void steer(unsigned int cell, unsigned int point, PointConditions &conditions) const = 0;

  bool skips(unsigned int cell) const { return !focus.empty() && !focus[cell]; }

  /// At each point of a cell. They hold until the next call.
  const std::vector<JacobianPath> &jacobians_along(unsigned int cell, const Step &step);

  /// Sets the kernel up for a cell, with the variables of @p state.
  void enter(unsigned int cell, const double *state);

  const Space &space;
  const QuadraturePoints &points;
  HistoryStore &history;
  CellKernel kernel;
  std::vector<Matrix3> deformations; ///< At the start of the last jacobians_along().
  std::optional<VolumeDrift> drift;  ///< For cells that are locking-free.

private:
  const Material &material_of(unsigned int cell) const {
    return space.model.domains[space.cells[cell].domain].material;
  }

  /// enter(), with a single point where that is exact. Returns the points, and sets #geometry.
  const ShapeTable &enter_cheaply(unsigned int cell, const double *state);

  /// Sets #is_relaxed for the cell that was entered.
  void relax_modes(unsigned int cell);

  /// Has the material fill in a point of the cell that was entered. Returns J, or 0 for a fault.
  double evaluate(unsigned int cell, unsigned int point, PointTerms &terms);

  /// Integrates the points of that cell.
  void integrate(unsigned int cell, bool with_tangent);

  /// False at the first point that is not admissible.
  bool linearize_cell(unsigned int cell, const double *state, Residual &residual,
                      TangentMatrix &tangent);

  Vector forces_of(const std::vector<unsigned int> &some_cells, const Vector &state);

  std::vector<unsigned int> without_energy; // the cells whose law has none
  bool lacks_energy = false;                // on any rank
  Vector their_forces;                      // at the last iterate
  std::vector<bool> is_affine; // by domain: its terms are linear in θ, and otherwise follow F alone
  std::vector<bool> focus;
  std::vector<IncompatibleModes::Amplitudes> amplitudes; // by cell, as a first guess

  // Of the present solve.
  TemperatureRate rate;
  Vector rate_origin, start; // in a transient run
  double shift = 0, least_stress = 0;
  WeakestPoint weakest;
  std::map<unsigned int, std::vector<double>> pole_distances; // by regularized cell and point

  // Of the cell that was entered.
  const PointGeometry *geometry = nullptr;
  PointGeometry whole_cell;
  Dilatation dilatation{kernel};
  IncompatibleModes modes{kernel};
  bool is_relaxed = true;
  PointConditions here;
  PointHistory history_here;
  std::vector<JacobianPath> paths;
};

} // namespace tertium
