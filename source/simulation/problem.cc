#include "simulation/problem.h"

#include "base/collective.h"
#include "mesh/mesh_limits.h"

#include <dlfcn.h>

namespace tertium {
namespace {

Case read_case_together(const ParameterFile &file, const GivenMesh &mesh, MPI_Comm communicator,
                        const Problem *earlier) {
  Case input;
  const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(communicator);
  collectively(communicator, [&] { input = read_case(file, mesh, n_ranks); });
  if (earlier != nullptr) {
    input.postprocessors = earlier->input.postprocessors;
    for (std::size_t index = 0; index < input.model.extensions.size(); ++index)
      input.model.extensions[index].plugin = earlier->input.model.extensions[index].plugin;
  }
  return input;
}

/// The most memory that all ranks together can still ask for, to within a quarter.
double spare_memory(MPI_Comm communicator) {
  double bytes = 1e13;
  while (bytes > 1e6 && memory_shortage(bytes))
    bytes *= 0.75;
  return 0.7 * dealii::Utilities::MPI::sum(bytes, communicator);
}

/// The ranks already fill the cores, and BLAS threads on top of them halve the speed.
void use_one_blas_thread() {
  if (void *set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
      set_threads != nullptr && std::getenv("OPENBLAS_NUM_THREADS") == nullptr)
    reinterpret_cast<void (*)(int)>(set_threads)(1);
}

} // namespace

Problem::Problem(const ParameterFile &file, const GivenMesh &mesh, MPI_Comm communicator,
                 const Problem *earlier)
    : input(read_case_together(file, mesh, communicator, earlier)),
      space(input.model, communicator), system(space),
      solids(space, system.conditions, system.springs, Bodies::JoinedBy::solids),
      reporter(system, input.probes, input.postprocessors) {}

void Problem::prepare_to_solve(RunState &state, Progress &progress) {
  use_one_blas_thread();
  const Progress::Timer timer(progress, "Matrix structure");
  system.tangent();
  solver.emplace(system, input.linear_solver.method(), spare_memory(space.communicator), progress);
  control.emplace(system, *solver, solids, progress, state.tuning);
  stepper.emplace(system, *solver, *control, input.stepper, progress, state.history);
}

} // namespace tertium
