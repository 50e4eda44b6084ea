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

std::unique_ptr<Problem> Problem::read(const ParameterFile &file, const GivenMesh &mesh,
                                       MPI_Comm communicator, const Problem *earlier) {
  const auto input = std::make_shared<Case>(read_case_together(file, mesh, communicator, earlier));
  Gaps gaps;
  if (input->model.meshes_media()) {
    gaps.skin_mesher = SkinMesher::make(Space(input->model, communicator));
    gaps.mesh = gaps.mesher().undeformed;
  }
  auto problem = std::make_unique<Problem>(input, gaps, communicator);
  problem->reporter().try_postprocessors();
  return problem;
}

Problem::Problem(std::shared_ptr<const Case> read_input, const Gaps &gaps, MPI_Comm communicator)
    : shared_input(std::move(read_input)), input(*shared_input),
      space(input.model, communicator, gaps), system(space),
      solids(space, system.conditions, system.springs, Bodies::JoinedBy::solids) {}

std::unique_ptr<Problem> Problem::remeshed(std::shared_ptr<const GapMesh> mesh) const {
  auto problem = std::make_unique<Problem>(
      shared_input, Gaps{space.gaps.skin_mesher, std::move(mesh)}, space.communicator);
  problem->spare_bytes = spare_bytes;
  return problem;
}

void Problem::prepare_to_solve(RunState &state, Progress &progress) {
  use_one_blas_thread();
  const Progress::Timer timer(progress, "Matrix structure");
  system.tangent();
  if (spare_bytes == 0)
    spare_bytes = spare_memory(space.communicator);
  solver.emplace(system, input.linear_solver.method(), spare_bytes, progress);
  control.emplace(system, *solver, solids, progress, state.tuning);
}

StateReporter &Problem::reporter() {
  if (!made_reporter)
    made_reporter.emplace(system, input.probes, input.postprocessors);
  return *made_reporter;
}

} // namespace tertium
