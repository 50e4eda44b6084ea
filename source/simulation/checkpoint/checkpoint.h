#pragma once

#include "simulation/run_state.h"

namespace tertium {

struct CheckpointSettings : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;

  bool are_kept = true;
};

/// Replaces @p file in one move, or throws RunError and leaves it as it was. Collective.
void write_checkpoint(const ContactSystem &system, const RunState &state,
                      const std::filesystem::path &file);

/// Reads a checkpoint from any number of ranks into the system's history and into @p state, whose
/// vectors must have their size. Throws InputError if it is damaged, too new or from another mesh.
/// Collective.
void read_checkpoint(const std::filesystem::path &file, ContactSystem &system, RunState &state);

/// Whether @p file is from this case with linear cells, which it once took by default. Collective.
bool is_from_linear_cells(const std::filesystem::path &file, const Space &space);

/// The cells of the meshed media, which a system must have before it can read the rest. Collective.
std::shared_ptr<const GapMesh> read_gap_mesh(const std::filesystem::path &file, const Space &space);

} // namespace tertium
