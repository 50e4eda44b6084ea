#pragma once

#include "contact/control/modulus_choice.h"
#include "dynamics/motion.h"
#include "output/result_folder.h"
#include "simulation/load_steps/load_step_start.h"
#include "solver/stepping/solution_history.h"

namespace tertium {

/// All that a run has reached, but for the history at the quadrature points.
struct RunState : Reported {
  SolutionHistory history;
  unsigned int newton_iterations = 0;
  unsigned int krylov_iterations = 0;
  TuningHistory tuning;
  LoadStepStart load_step;
  std::optional<Motion> motion; ///< With inertia.

  /// By how much the heat stored misses the heat put in, over the heat that has moved. Only in a
  /// transient run, and since it was last started or resumed.
  std::optional<double> heat_imbalance;
};

} // namespace tertium
