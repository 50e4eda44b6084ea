// deal.II 9.4 waits at a barrier even as an exception leaves its exchanges. A rank that is alone
// with its error would never get to abort the job, so the program skips such barriers.

#include <deal.II/base/config.h>

#include <mpi.h>

#include <exception>

#if !DEAL_II_VERSION_GTE(9, 6, 0)
// NOLINTNEXTLINE(readability-identifier-naming): The name is that of MPI.
extern "C" int MPI_Barrier(MPI_Comm comm) {
  return std::uncaught_exceptions() > 0 ? MPI_SUCCESS : PMPI_Barrier(comm);
}
#endif
