#pragma once

#include "solver/linear/linear_solver.h"

namespace tertium {

/// Judges the residual field by field, in ratios that have no units.
class ConvergenceTest {
public:
  /// @p start is the state that the solve moves away from.
  ConvergenceTest(const NonlinearSystem &system, double tolerance, const Vector &start);

  /// Looks at the system's residual, which belongs to @p x.
  void measure(const Vector &x);

  /// The largest ratio, among the fields, of the residual to the size of its terms.
  double relative_residual() const;
  double relative_residual(Field field) const;

  /// The factor by which the residual must still fall.
  double needed_reduction() const;

  bool is_at_roundoff() const;

  /// Whether the residual is small against its terms, and the error that it stands for is small
  /// against the change since the start. The second catches soft modes and tiny increments.
  bool is_converged(const Vector &x, const Vector &right_side, LinearSolver &solver);

private:
  struct Norms {
    double residual = 0;
    double terms = 0;
    double roundoff = 0;

    bool is_at_roundoff() const { return residual <= roundoff; }
  };

  const NonlinearSystem &system;
  const double tolerance;
  const Vector &start;
  std::array<Norms, n_fields> fields{}, previous{};
};

} // namespace tertium
