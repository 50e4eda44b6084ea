#pragma once

#include "solver/nonlinear/convergence.h"
#include "solver/nonlinear/relaxation_control.h"

namespace tertium {

struct NewtonSettings : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;

  double tolerance = 1e-8;
  unsigned int max_iterations = 400;
};

/// One attempt to solve the system at its present instant. Without slacks it is an interior-point
/// method: steps stay clear of the barrier and lower the energy, while the barrier comes down in
/// stages. A solution always belongs to the unrelaxed system.
class Newton {
public:
  /// @p x holds the first guess and receives the iterates. @p start is the last solution.
  Newton(NonlinearSystem &system, LinearSolver &solver, const NewtonSettings &settings,
         Progress &progress, const Vector &start, Vector &x);

  enum class Outcome { converged, unstable, exhausted, failed };

  /// A rough solution is near enough to judge the barrier by. An adaptive one is rough if any step
  /// was held back: the contacts have then changed, and the barrier may have to change too.
  enum class Accuracy { rough, adaptive, full };

  /// It gives up as unstable once the barrier is to blame for @p max_shifted iterations that needed
  /// a shift.
  void begin(double first_stage, unsigned int max_shifted, Accuracy accuracy);

  /// Linearizes at x, and takes a step unless there is an outcome. The system may change between
  /// two calls, also after it has converged.
  std::optional<Outcome> iterate();

  /// Whether the first guess is nearly in balance as it is.
  bool is_balanced();

  Accuracy reached = Accuracy::full; ///< By a converged solve.
  std::optional<Vector> first_aim;   ///< Where the whole of the first step would have led.

private:
  bool may_stabilize() const { return most_blamed_steps <= settings.max_iterations; }
  bool is_done();
  bool linearize();

  /// Takes back part of the last step in the temperature, if that has gone far beyond the balance.
  bool shorten_heat_step();
  double heat_slope() const;

  void form_right_side();
  bool find_direction();
  double linear_tolerance() const;

  /// The stiffness of the solids over the whole, at the nodes where the right side acts.
  double softness_of_load() const;

  double find_length(const Vector &motion);
  void make_move(const Vector &motion, double length);
  void take_step(const Vector &motion, double length);

  NonlinearSystem &system;
  const SystemLayout &layout;
  LinearSolver &solver;
  const NewtonSettings &settings;
  Progress &progress;
  ConvergenceTest test;

  Vector &x;

  // In the reduced variables of the ties.
  Vector y;
  Vector target; // holds the prescribed values
  Vector right_side, step;

  bool is_moving_supports = false; // the energy's fields have prescribed values or slacks to reach
  bool is_pending = false;         // the same for any field

  RelaxationControl control;
  Relaxation &relaxation = control.present;
  double change = 0;
  double last_length = 0;
  Accuracy accuracy = Accuracy::full;
  unsigned int iterations = 0, short_steps = 0, blamed_steps = 0, most_blamed_steps = 0;
  bool was_held_back = false;
  bool is_retrying = false; // the last direction led uphill
  std::vector<double> heat_step;
  double first_heat_slope = 0; // along it; 0 if there is none to check
};

} // namespace tertium
