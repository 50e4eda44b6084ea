#pragma once

#include "simulation/load_steps/load_steps.h"
#include "simulation/terminal/forecast.h"

namespace tertium {

struct ProgressSettings : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;

  double interval = 30;
};

/// Shows where a run is and how long it may still take. A terminal gets one line that is rewritten,
/// and a log a new line now and then.
class ProgressMeter {
public:
  /// The run is at the @p time, after @p seconds on the clock and so many Newton @p iterations.
  struct Moment {
    const LoadSteps &load_steps;
    double time, seconds;
    unsigned int iterations;
  };

  ProgressMeter(const ProgressSettings &settings, const Moment &start);

  void after_substep(const Moment &moment) { forecast.reach(mark_of(moment)); }
  void before_iteration(const Moment &moment);

  /// Takes the line off a terminal, so that other text can follow.
  void clear();

private:
  static Forecast::Mark mark_of(const Moment &moment);
  std::string text_of(const Moment &moment) const;

  const bool is_on_terminal;
  const double interval;
  Forecast forecast;
  double last_shown;
  bool is_showing = false;
};

} // namespace tertium
