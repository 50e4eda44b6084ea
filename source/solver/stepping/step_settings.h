#pragma once

#include <tertium/base/plugin.h>

#include <optional>
#include <vector>

namespace tertium {

/// The keys of `Loading`, and what the case asks of its substeps.
struct StepSettings : Plugin {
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
  std::vector<double> jumps; ///< Those of them that a jump of a load follows at once.

  /// Whether the loads at t = 0 come on in full before t moves. Else a steady run brings them on
  /// over its first reported step.
  bool preloads = false;
};

} // namespace tertium
