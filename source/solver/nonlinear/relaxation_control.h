#pragma once

#include "solver/nonlinear/newton_constants.h"
#include "solver/nonlinear/nonlinear_system.h"

namespace tertium {

/// The stage that comes after @p stage.
inline double stage_below(double stage, double drop = constants::stages::usual_drop) {
  return stage < constants::stages::longest_last_drop * drop ? 0 : stage - drop;
}

/// Moves the stage and the shift of one attempt, by how its steps come out.
struct RelaxationControl {
  /// After a direction that was of no use.
  void raise_shift();

  /// After a step of this @p length.
  void lower_shift(double length);

  struct Step {
    double length, change;
    bool is_first;
    bool leaves_supports_short;
  };

  /// The stage may rise only with a @p highest one. Returns whether it has moved.
  bool adapt_stage(const Step &step, std::optional<double> highest);

  Relaxation present;
  double last_shift = 0;
  unsigned int shifted_steps = 0;

private:
  double stage_drop = 0;
  unsigned int crawled = 0;
};

} // namespace tertium
