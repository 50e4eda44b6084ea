#pragma once

#include "simulation/case.h"
#include "simulation/medium_control.h"

namespace tertium {

/// A case on one mesh, with all that is built on that mesh. A rebuild or a remeshing replaces it as
/// a whole. Every call is collective.
struct Problem {
  /// Reads the case, and meshes its media for the undeformed parts. It takes over the extensions
  /// and postprocessors of @p earlier, if that is given.
  static std::unique_ptr<Problem> read(const ParameterFile &file, const GivenMesh &mesh,
                                       MPI_Comm communicator, const Problem *earlier = nullptr);

  Problem(std::shared_ptr<const Case> read_input, const Gaps &gaps, MPI_Comm communicator);

  /// The same case, with these cells in its meshed media.
  std::unique_ptr<Problem> remeshed(std::shared_ptr<const GapMesh> mesh) const;

  /// Makes the solvers, which checking a case does not need.
  void prepare_to_solve(RunState &state, Progress &progress);

  /// Made on first use.
  StateReporter &reporter();

  const std::shared_ptr<const Case> shared_input;
  const Case &input;
  Space space;
  ContactSystem system;
  const Bodies solids;

  std::optional<LinearSolver> solver;
  std::optional<MediumControl> control;

private:
  std::optional<StateReporter> made_reporter;
  double spare_bytes = 0; // 0 until it is known
};

} // namespace tertium
