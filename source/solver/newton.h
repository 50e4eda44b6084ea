#pragma once

#include "solver/convergence.h"

namespace tertium {

struct NewtonSettings {
  double tolerance = 1e-8;
  unsigned int max_iterations = 400;
};

/// One attempt to solve the system at its present instant. It is an interior-point method: steps
/// stay clear of the barrier and lower the energy, while the barrier comes down in stages. A
/// solution always belongs to the unrelaxed system.
class Newton {
public:
  /// @p x holds the first guess and receives the iterates. @p start is the last solution.
  Newton(NonlinearSystem &system, LinearSolver &solver, const NewtonSettings &settings,
         Progress &progress, const Vector &start, Vector &x);

  enum class Outcome { converged, unstable, exhausted, failed };

  /// After convergence the system is linearized at x. It gives up as unstable once
  /// @p max_shifted iterations have needed a shift.
  Outcome solve(double first_stage, unsigned int max_shifted);

private:
  bool linearize();
  bool rebalance();
  void form_right_side();
  bool find_direction();
  double linear_tolerance() const;
  void take_step(double length);
  void adapt_stage(double length);
  void raise_shift();
  void lower_shift(double length);

  NonlinearSystem &system;
  const SystemLayout &layout;
  LinearSolver &solver;
  const NewtonSettings &settings;
  Progress &progress;
  ConvergenceTest test;

  Vector &x;
  Vector target; // holds the prescribed values
  Vector right_side, step;
  bool is_moving_supports = false; // prescribed values of the energy's fields are not yet reached
  bool is_pending = false;         // the same for any field

  Relaxation relaxation;
  double last_shift = 0;
  double stage_drop = 0;
  double change = 0;
  double balanced_spread = 0;
  unsigned int iterations = 0;
  unsigned int shifted_steps = 0;
};

} // namespace tertium
