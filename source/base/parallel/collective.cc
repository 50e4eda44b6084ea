#include "base/parallel/collective.h"

#include <tertium/base/errors.h>

#include <deal.II/base/mpi.h>

namespace tertium {

int rank_of_least(MPI_Comm communicator, double key) {
  struct {
    double key;
    int rank;
  } least{key, static_cast<int>(dealii::Utilities::MPI::this_mpi_process(communicator))};
  MPI_Allreduce(MPI_IN_PLACE, &least, 1, MPI_DOUBLE_INT, MPI_MINLOC, communicator);
  return least.rank;
}

double sum_on_machine(MPI_Comm communicator, double value) {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  sum_over_ranks(machine, value);
  MPI_Comm_free(&machine);
  return value;
}

std::string text_of_least(MPI_Comm communicator, double key, const std::string &text) {
  const int root = rank_of_least(communicator, key);
  int size = static_cast<int>(text.size());
  MPI_Bcast(&size, 1, MPI_INT, root, communicator);
  std::string result = text;
  result.resize(size);
  MPI_Bcast(result.data(), size, MPI_CHAR, root, communicator);
  return result;
}

void collectively(MPI_Comm communicator, const std::function<void()> &work) {
  // The first character tells the kind of error.
  std::string error;
  try {
    work();
  } catch (const InputError &failure) {
    error = std::string("I") + failure.what();
  } catch (const std::bad_alloc &) {
    error = "ROut of memory. Use more nodes, a coarser mesh or 'Linear solver = amg'.";
  } catch (const std::exception &failure) {
    error = std::string("R") + failure.what();
  }
  if (dealii::Utilities::MPI::max(error.empty() ? 0U : 1U, communicator) == 0)
    return;
  error = text_of_least(communicator, error.empty() ? 1 : 0, error);
  if (error.front() == 'I')
    throw InputError(error.substr(1));
  throw RunError(error.substr(1));
}

void on_first_rank(MPI_Comm communicator, const std::function<void()> &work) {
  collectively(communicator, [&] {
    if (dealii::Utilities::MPI::this_mpi_process(communicator) == 0)
      work();
  });
}

} // namespace tertium
