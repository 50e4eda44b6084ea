#pragma once

namespace tertium {

/// Spares a job on one machine OpenMPI's search for network hardware, and a run without a launcher
/// the start of a daemon. It leaves a choice in the environment alone. Call it before MPI starts.
void prefer_shared_memory();

} // namespace tertium
