#include "base/parallel/roll_call.h"

#include <chrono>
#include <thread>

namespace tertium {

RollCall::RollCall(MPI_Comm communicator) {
  MPI_Comm_dup(communicator, &own);
}

RollCall::~RollCall() {
  int is_finalized = 0;
  MPI_Finalized(&is_finalized);
  if (is_finalized == 0)
    MPI_Comm_free(&own);
}

bool RollCall::are_all_here() const {
  // Ranks that throw together have just exchanged a message.
  constexpr std::chrono::seconds patience(10);
  const auto deadline = std::chrono::steady_clock::now() + patience;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(own, &request);
  int is_complete = 0;
  while (MPI_Test(&request, &is_complete, MPI_STATUS_IGNORE) == MPI_SUCCESS && is_complete == 0 &&
         std::chrono::steady_clock::now() < deadline)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return is_complete != 0;
}

} // namespace tertium
