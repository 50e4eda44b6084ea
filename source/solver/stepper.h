#pragma once

#include "solver/remesher.h"

namespace tertium {

struct StepperSettings : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  /// The time between two reported states.
  double interval() const { return end_time / steps; }

  bool controls_time() const { return transient && time_tolerance > 0; }
  bool controls_history() const { return has_history && history_tolerance > 0; }

  double end_time = 1;
  unsigned int steps = 1;
  std::optional<double> max_step;

  /// The error allowed in one time step, over the range of the temperature. 0 for fixed steps.
  double time_tolerance = 1e-5;

  /// The same for the history that laws keep, over its size.
  double history_tolerance = 0.01;

  bool transient = false;
  bool has_history = false;
  bool starts_short = true;  ///< With history.
  std::vector<double> stops; ///< Times that no substep passes over, rising.
  NewtonSettings newton;
};

/// All that is needed to go on from a solution.
struct SolutionHistory {
  /// The solution and the two before it.
  std::array<Vector, 3> states;

  /// The lengths of the two steps between them; 0 for one not yet taken.
  std::array<double, 2> steps{};

  double time = 0;
  double next_step = 0;       ///< 0 before the first.
  double diffusive_range = 0; ///< The widest so far.
  unsigned int substeps = 0;
  unsigned int cutbacks = 0;

  // A resumed run finds these again.
  std::optional<std::array<double, 2>> bounds; ///< Of the temperature, as in Overshoot.
  double lumped_until = 0;
};

/// Advances the solution in substeps: shorter ones where Newton's method fails, or where the
/// error of the history or of the second-order backward difference formula is too large.
class Stepper {
public:
  Stepper(NonlinearSystem &system, LinearSolver &solver, Tuner &tuner,
          const StepperSettings &settings, Progress &progress, SolutionHistory &history,
          Remesher *remesher = nullptr);

  /// Takes one substep towards @p end, and lands on it exactly in the last one. The system is then
  /// linearized at the new solution. Throws RunError if no substep succeeds; the remesher must
  /// then be undone.
  void advance(double end);

  /// The instant of the last solution in @p history, with no rate.
  static Instant last_instant(const SolutionHistory &history, const StepperSettings &settings);

private:
  /// Differences in temperature below this share of its size are not resolved.
  static constexpr double least_relative_range = 1e-8;

  /// How an attempt at a substep has ended.
  struct Attempt {
    enum Outcome { solved, failed, too_coarse, too_far } outcome = failed;
    double time = 0;
    Vector solution;
    double share = 1; ///< For too_far, as in Remesher::Fit.
    std::string failure;
    std::optional<std::array<double, 2>> bounds{};
  };

  Attempt attempt(double step, double end);

  /// Solves on the present mesh. Returns what the remesher makes of the solution.
  Remesher::Fit solve(double step, double end, const Remesher::Fit &start,
                      Newton::Accuracy accuracy, Attempt &attempt);

  /// The next stop, or else @p end.
  double next_goal(double end) const;

  Instant instant_after(double step, double end);

  /// The extrapolation of the last solutions, if the supports move on as they did.
  std::optional<Vector> extrapolate(double step);

  /// Whether the last solution nearly is that of @p instant.
  bool rests_until(const Instant &instant);

  bool is_safe_guess(const Vector &guess);
  double shortest_step() const;
  double first_step() const;

  /// False if the substep must be solved again with a lumped heat capacity.
  bool keeps_bounds(const Substep &substep, Attempt &attempt);

  /// From the @p error of the heat, over its tolerance. False if this substep was too long.
  bool plan_next_step(const Substep &substep, double error, double step, double end);

  /// The estimated error of the step to the candidate, over the error allowed.
  double time_error(const Vector &candidate, double step);

  SolverParts parts;
  Remesher *remesher;
  const StepperSettings &settings;
  Progress &progress;
  SolutionHistory &history;
  Vector rate_origin;
  double shortest_in_pulse = std::numeric_limits<double>::infinity();
  double tried_range = 0; // of the temperature, with the last attempt
  unsigned int failed_iterations = 0;
  std::string shocked_place;
  bool has_told_of_lumping = false, has_told_of_overshoot = false;
  unsigned int exhausted_attempts = 0; // since the last reported state
};

} // namespace tertium
