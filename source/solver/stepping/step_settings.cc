#include "solver/stepping/step_settings.h"

#include <tertium/base/errors.h>

#include <cmath>

namespace tertium {

void StepSettings::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("End time", end_time, "t runs from 0 to this.", positive());
  declare_step_keys(prm);
}

void StepSettings::declare_step_keys(dealii::ParameterHandler &prm) {
  prm.add_parameter("Steps", steps,
                    "How many evenly spaced states are reported. The solver takes the substeps it "
                    "needs between them.",
                    dealii::Patterns::Integer(1, 1000000));
  add_optional(prm, "Maximum time step", max_step, "The longest substep.", positive());
  prm.add_parameter("Time tolerance", time_tolerance,
                    "The RMS error allowed in one transient substep, over the range of the "
                    "temperature. 0 turns the control off.",
                    dealii::Patterns::Double(0, 1));
  prm.add_parameter(
      "History tolerance", history_tolerance,
      "The relative error allowed in one substep of plastic flow or friction. 0 turns the control "
      "off.",
      dealii::Patterns::Double(0, 1));
  prm.add_parameter("Inertia", has_inertia, "Whether the solids' masses resist acceleration.");
  prm.add_parameter("Motion tolerance", motion_tolerance,
                    "The error allowed in one time step with Inertia. The period of the main "
                    "vibration is off by less than a tenth of it. 0 turns the control off.",
                    dealii::Patterns::Double(0, 1));
}

void StepSettings::finish_parameters() {
  if (max_step && *max_step < 1e-8 * end_time)
    throw ParameterError("Maximum time step",
                         "'Maximum time step' must be at least 1e-8 times the time at the end.");
}

std::optional<double> StepSettings::next_report(double time) const {
  constexpr double roundoff = 1e-12;
  const double next = std::floor((time * (1 + roundoff) - start_time) / interval()) + 1;
  if (next > steps)
    return std::nullopt;
  const double even = next == steps ? end_time : start_time + duration() * next / steps;
  const double margin = 1e-9 * interval() + roundoff * time;
  const auto given = reports.upper_bound(time + margin);
  return given != reports.end() && *given < even - margin ? *given : even;
}

} // namespace tertium
