#pragma once

#include "output/result_folder.h"
#include "solver/stepper.h"

namespace tertium {

/// What the choice of the media's moduli goes on from.
struct TuningHistory {
  Tuning present;        ///< That of the last solution.
  Tuning next;           ///< What the next substep starts with.
  Tuning limits;         ///< The lowest moduli that are worth trying. May be empty.
  double peak_force = 0; ///< As in Assessment.
};

/// All that a run has reached, but for the history at the quadrature points.
struct RunState : Reported {
  SolutionHistory history;
  unsigned int newton_iterations = 0;
  unsigned int krylov_iterations = 0;
  TuningHistory tuning;
};

} // namespace tertium
