#pragma once

#include <tertium/base/plugin.h>

#include <optional>
#include <set>
#include <vector>

namespace tertium {

/// The least times that an elastic wave takes from one node to the next, and across a part.
struct WaveTimes {
  double transit = 0, crossing = 0;
};

/// The keys of `Loading`, and what the case asks of the substeps of one load step.
struct StepSettings : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  /// All but `End time`.
  void declare_step_keys(dealii::ParameterHandler &prm);

  double duration() const { return end_time - start_time; }

  /// The time between two reported states.
  double interval() const { return duration() / steps; }

  /// That of the first reported state after @p time. None if there is no more.
  std::optional<double> next_report(double time) const;

  /// Whether t is a true time, and not just a measure of the loads.
  bool runs_in_time() const { return transient || has_inertia; }

  bool controls_time() const { return transient && time_tolerance > 0; }
  bool controls_motion() const { return has_inertia && motion_tolerance > 0; }
  bool controls_history() const { return has_history && history_tolerance > 0; }

  double start_time = 0, end_time = 1;
  unsigned int steps = 1;
  std::set<double> reports; ///< The times of further reported states.
  std::optional<double> max_step;

  /// The error allowed in one time step, over the range of the temperature. 0 for fixed steps.
  double time_tolerance = 1e-5;

  /// The same for the history that laws keep, over its size.
  double history_tolerance = 0.01;

  /// The same for the motion, as in motion_error().
  double motion_tolerance = 0.02;

  bool transient = false;
  bool has_inertia = false;
  bool has_history = false;
  bool starts_short = true;  ///< With history.
  std::vector<double> stops; ///< Times that no substep passes over, rising.
  std::vector<double> jumps; ///< Those of them that a jump of a load follows at once.

  /// How the loads that are there at the start come on.
  enum class Onset {
    early,     ///< By the first reported state, or at once if it runs in time.
    preloaded, ///< In full, before t moves.
    ramped     ///< Over the whole duration.
  };
  Onset onset = Onset::early;
};

} // namespace tertium
