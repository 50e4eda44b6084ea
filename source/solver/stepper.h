#pragma once

#include "solver/substep.h"

namespace tertium {

struct StepperSettings {
  NewtonSettings newton;
  bool transient = false;
  double max_step = std::numeric_limits<double>::max();

  /// The error allowed in one time step, over the range of the diffusive field. 0 for fixed steps.
  double time_tolerance = 1e-5;
};

/// All that is needed to go on from a solution.
struct History {
  /// The solution and the two before it.
  std::array<Vector, 3> states;

  /// The lengths of the two steps between them; 0 for one not yet taken.
  std::array<double, 2> steps{};

  double time = 0;
  double next_step = 0;       ///< 0 before the first.
  double diffusive_range = 0; ///< The widest so far.
  unsigned int substeps = 0;
  unsigned int cutbacks = 0;
};

/// Advances the solution in substeps: shorter ones where Newton's method fails or, in a transient
/// problem, where the error of the second-order backward difference formula is too large.
class Stepper {
public:
  /// @p ramp_time is the time by which the loads present at time 0 are fully on.
  Stepper(NonlinearSystem &system, LinearSolver &solver, Tuner &tuner,
          const StepperSettings &settings, double ramp_time, Progress &progress, History &history);

  /// Takes one substep towards @p end, and lands on it exactly in the last one. The system is then
  /// linearized at the new solution. Throws RunError if no substep succeeds.
  void advance(double end, double interval);

  /// The loads at @p time, with no rate.
  static Instant loads_at(double time, double ramp_time, const StepperSettings &settings);

private:
  Instant instant_after(double step, double end);
  bool solve(Substep &substep, double step);
  Vector predict(double step);

  /// The estimated error of the step to the candidate, over the error allowed.
  double time_error(const Vector &candidate, double step);

  NonlinearSystem &system;
  LinearSolver &solver;
  Tuner &tuner;
  const StepperSettings &settings;
  const double ramp_time;
  Progress &progress;
  History &history;
  Vector rate_origin;
  unsigned int exhausted_attempts = 0; // since the last reported state
};

} // namespace tertium
