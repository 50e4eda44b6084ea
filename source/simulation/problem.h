#pragma once

#include "simulation/case.h"
#include "simulation/medium_control.h"

namespace tertium {

/// A case on one mesh, with all that is built on that mesh. A rebuild replaces it as a whole.
struct Problem {
  /// Takes over the extensions and postprocessors of @p earlier, if that is given. Collective.
  Problem(const ParameterFile &file, const GivenMesh &mesh, MPI_Comm communicator,
          const Problem *earlier = nullptr);

  /// Makes the solvers, which checking a case does not need. Collective.
  void prepare_to_solve(RunState &state, Progress &progress);

  const Case input;
  Space space;
  ContactSystem system;
  const Bodies solids;
  StateReporter reporter;

  std::optional<LinearSolver> solver;
  std::optional<MediumControl> control;
  std::optional<Stepper> stepper;
};

} // namespace tertium
