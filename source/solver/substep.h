#pragma once

#include "solver/newton.h"

namespace tertium {

class Substep;

/// Looks after the constants that a system chooses for itself.
class Tuner {
public:
  virtual ~Tuner() = default;

  /// How many shifted iterations to bear before stabilize() is called.
  virtual unsigned int patience() const = 0;

  /// Makes the system more stable, for another attempt.
  virtual void stabilize() = 0;

  /// Whether the next substep would start with other constants than the last solution has.
  virtual bool plans_change() const { return false; }

  /// Has it start with the same ones.
  virtual void drop_plan() {}

  /// Sets the constants that a substep starts with. Returns how exact its first solution must be.
  virtual Newton::Accuracy begin(bool is_first_substep) = 0;

  /// Whether the first substep needs the barrier raised.
  virtual bool starts_easy() const { return true; }

  /// Eases the system after a substep has failed.
  virtual void retreat() = 0;

  /// The relative error that a solved substep makes by going straight from its start.
  virtual double path_error(const Substep & /*substep*/) { return 0; }

  /// Takes a solved substep to a fully converged candidate with the final constants, at which the
  /// system is then linearized. False if it finds none.
  virtual bool settle(Substep &substep) = 0;

  /// Makes that candidate the one to go on from. False if the substep must be cut. Throws RunError
  /// if the candidate is no result, and a shorter substep would not help.
  virtual bool accept(Substep & /*substep*/) { return true; }
};

/// The ways to solve the system at one instant.
class Substep {
public:
  using Accuracy = Newton::Accuracy;

  Substep(NonlinearSystem &system, LinearSolver &solver, const NewtonSettings &settings,
          Progress &progress, Tuner &tuner, const Instant &instant, const Vector &start,
          bool is_reported);

  /// Starts from @p guess with the barrier at @p stage, and falls back to from_easy_stage().
  bool from_guess(const Vector &guess, Accuracy accuracy, double stage = 0);

  /// Starts from #easy_guess with the barrier raised, or from the unloaded shape if the system no
  /// longer admits that.
  bool from_easy_stage(Accuracy accuracy);

  /// Goes on from the candidate, which solves the system at @p stage.
  bool from_candidate(double stage, Accuracy accuracy,
                      unsigned int max_iterations = std::numeric_limits<unsigned int>::max());

  /// Takes an earlier solution of this instant as the candidate again.
  void return_to(const Vector &solution);

  const Instant instant;
  const bool is_reported;
  const Vector &start; ///< The last solution.
  const Vector *easy_guess = &start;
  Vector candidate;
  Accuracy reached = Accuracy::rough; ///< By the candidate.

  std::string last_failure;
  unsigned int exhausted_attempts = 0;

private:
  Newton::Outcome iterate(double first_stage, Accuracy accuracy, const NewtonSettings &limits);
  bool solve(const Vector &guess, double stage, Accuracy accuracy);

  NonlinearSystem &system;
  LinearSolver &solver;
  const NewtonSettings &settings;
  Progress &progress;
  Tuner &tuner;
};

} // namespace tertium
