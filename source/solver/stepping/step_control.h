#pragma once

#include "solver/stepping/solution_history.h"
#include "solver/stepping/step_settings.h"
#include "solver/system_layout.h"

#include <limits>

namespace tertium {

/// The estimated errors of one substep.
struct SubstepError {
  double heat = 0;    ///< Over the range of the temperature.
  double history = 0; ///< Over the size of what laws and friction keep.
  double motion = 0;  ///< Over the energy of the motion.
};

/// Chooses the substeps: shorter ones after a failure, and where an error in time is too large. It
/// solves nothing itself. With inertia, a time step is a pair of substeps, as in MotionFormula.
class StepControl {
public:
  /// It goes on from @p history, and keeps that up to date. Only inertia needs the @p waves.
  StepControl(const StepSettings &settings, SolutionHistory &history, WaveTimes waves = {});

  /// The next time step ends just before an impact that is this @p time away.
  void expect_impact(double time);

  /// The substep to try next. The last one lands exactly on the @p reported_time. It holds until
  /// the next call.
  Instant next(double reported_time);

  // The rest is about that substep.

  /// Whether the substep before it says anything of how it will go.
  bool may_extrapolate() const {
    return history.substeps > 0 && steps_in_load_step() > 0 && steps_since_jump() != 1;
  }

  /// How many as long as it would go on from its end to the next stop or reported time.
  double substeps_left() const { return (next_goal() - reached()) / step; }

  bool can_be_shortened() const { return span() >= 2 * shortest_step(); }

  /// The root mean square of the error that it has made in the temperatures of its @p solution.
  /// Collective.
  double time_error(const SystemLayout &layout, const Vector &solution) const;

  bool is_short_enough(const SubstepError &error) const;

  /// It is tried again: as long as its @p error asks for, or this @p share of its length.
  void refine(const SubstepError &error);
  void shorten(double share);
  void cut_after_failure();

  /// It is tried again with this @p share of the backward Euler formula.
  void damp(double share) { euler_share = share; }

  /// Makes its @p solution the last one.
  void commit(const Instant &instant, Vector solution, const SubstepError &error);

  /// "No convergence beyond t = …", for when it cannot be shortened.
  std::string describe_standstill() const;

private:
  bool is_preloading() const;

  MotionFormula::Stage stage() const;

  /// The length of the time step that the substep is part of.
  double span() const { return step / MotionFormula::share_of(stage()); }

  void choose_length();
  void add_heat_formula(Instant &instant);
  void try_again(double next_span);

  /// The time of the last solution. While preloading, it rises by the duration to the start time.
  double clock() const;

  /// On that clock: the next stop, or else the reported time; and where the substep ends.
  double next_goal() const;
  double reached() const;

  /// How many of the last two substeps were taken since a @p time.
  unsigned int steps_since(double time) const;

  /// The same since a load last jumped, and since the load step before ended. 2 if there is none.
  unsigned int steps_since_jump() const;
  unsigned int steps_in_load_step() const {
    return settings.start_time > 0 ? steps_since(settings.start_time) : 2;
  }
  unsigned int smooth_steps() const { return std::min(steps_since_jump(), steps_in_load_step()); }

  /// That of an Instant at this @p time.
  double shortfall_at(double time) const;

  double longest_step() const;
  double shortest_step() const;
  double first_step() const;

  /// The error over its tolerance, as one that goes with the cube of the length.
  double excess(const SubstepError &error) const;
  double length_after(const SubstepError &error) const;

  const StepSettings &settings;
  SolutionHistory &history;
  const WaveTimes waves;
  double shortest_in_pulse = std::numeric_limits<double>::infinity();
  double end = 0, step = 0; // the reported time, and the length of the substep

  // Since the last solution.
  bool was_refined = false, was_shortened = false;
  double euler_share = 0;

  Vector rate_origin;
};

} // namespace tertium
