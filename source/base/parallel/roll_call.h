#pragma once

#include <mpi.h>

#include <stdexcept>

namespace tertium {

/// An error that the other ranks do not share. They wait for this one, so the job must be aborted.
struct LoneError : std::runtime_error {
  LoneError(const std::string &cause, int status) : std::runtime_error(cause), status(status) {}

  int status; ///< For the program to end with.
};

/// Finds out whether all ranks have come to the same error, wherever the others are.
class RollCall {
public:
  /// Collective.
  explicit RollCall(MPI_Comm communicator);
  ~RollCall();
  RollCall(const RollCall &) = delete;
  RollCall &operator=(const RollCall &) = delete;

  /// False if some rank does not call this within some seconds.
  bool are_all_here() const;

private:
  MPI_Comm own = MPI_COMM_NULL;
};

} // namespace tertium
