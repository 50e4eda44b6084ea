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

/// Reads a checkpoint from any number of ranks into the system's media and history, and into @p
/// state, whose vectors must have their size. Throws InputError if it is damaged, too new or from
/// another mesh. Collective.
void read_checkpoint(const std::filesystem::path &file, const LoadSteps &load_steps,
                     ContactSystem &system, RunState &state);

/// The index of the load step in which @p file was written. Throws InputError if none of the @p
/// load_steps begins when that did. Collective.
unsigned int load_step_of(const std::filesystem::path &file, const LoadSteps &load_steps,
                          MPI_Comm communicator);

/// Whether @p file is from this case with linear cells, which it once took by default. Collective.
bool is_from_linear_cells(const std::filesystem::path &file, const Space &space);

/// Those that the problem of that load step is to be posed with. Collective.
BondingStates bonding_states_of(const std::filesystem::path &file, const Space &space);

/// The Model::checksums, from its whole mesh.
std::array<std::uint32_t, 2> mesh_checksums(const Model &model);

} // namespace tertium
