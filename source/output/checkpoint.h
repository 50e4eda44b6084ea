#pragma once

#include "discretization/space.h"
#include "output/result_table.h"
#include "output/vtk_files.h"
#include "solver/stepper.h"

namespace tertium {

/// What the choice of the media's moduli goes on from.
struct TuningHistory {
  Tuning present;        ///< That of the last solution.
  Tuning next;           ///< What the next substep starts with.
  Tuning limits;         ///< The lowest moduli that are worth trying. May be empty.
  double peak_force = 0; ///< As in Assessment.
};

/// All that a run has reached. A checkpoint holds exactly this.
struct RunState {
  History history;
  unsigned int newton_iterations = 0;
  unsigned int krylov_iterations = 0;
  TuningHistory tuning;
  ResultTable table;
  Series fields, surfaces;
  std::string parameters; ///< The text of parameters.prm.
};

/// Replaces @p file in one move, or throws RunError and leaves it as it was. Collective.
void write_checkpoint(const Space &space, const RunState &state, const std::filesystem::path &file);

/// Reads a checkpoint from any number of ranks into @p state, whose vectors must have their size.
/// Throws InputError if it is damaged, too new or from another mesh. Collective.
void read_checkpoint(const Space &space, const std::filesystem::path &file, RunState &state);

} // namespace tertium
