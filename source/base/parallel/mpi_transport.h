#pragma once

namespace tertium {

/// Spares a job on one machine OpenMPI's search for network hardware, and a run without a launcher
/// the start of a daemon. It leaves a choice in the environment alone. Call it before MPI starts.
void prefer_shared_memory();

/// Takes the launcher's variables out of the environment. A child of a rank that then starts MPI is
/// a job of its own, and does not take that rank's place.
void leave_mpi_job();

} // namespace tertium
