#pragma once

#include <deal.II/base/mpi.h>
#include <deal.II/base/utilities.h>

namespace tertium {

/// Rank 0 calls make(rank) for one rank after the other, and each gets its result. Boost must be
/// able to serialize that. Collective.
template <typename Make>
auto hand_out(MPI_Comm communicator, const Make &make) {
  namespace mpi = dealii::Utilities::MPI;
  constexpr int tag = 12;
  if (mpi::this_mpi_process(communicator) == 0) {
    for (unsigned int rank = 1; rank < mpi::n_mpi_processes(communicator); ++rank) {
      const std::vector<char> bytes = dealii::Utilities::pack(make(rank), false);
      MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_CHAR, static_cast<int>(rank), tag,
               communicator);
    }
    return make(0U);
  }
  MPI_Status status;
  MPI_Probe(0, tag, communicator, &status);
  int size = 0;
  MPI_Get_count(&status, MPI_CHAR, &size);
  std::vector<char> bytes(size);
  MPI_Recv(bytes.data(), size, MPI_CHAR, 0, tag, communicator, MPI_STATUS_IGNORE);
  return dealii::Utilities::unpack<decltype(make(0U))>(bytes, false);
}

/// Gives each of the @p objects the value that it has on rank 0. Collective.
template <typename... Objects>
void copy_from_first_rank(MPI_Comm communicator, Objects &...objects) {
  ((objects = dealii::Utilities::MPI::broadcast(communicator, objects)), ...);
}

} // namespace tertium
