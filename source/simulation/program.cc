#include <tertium/simulation/simulation.h>

#include "base/command_line.h"
#include "base/parallel/collective.h"
#include "base/parallel/mpi_transport.h"
#include "base/parallel/roll_call.h"
#include "mesh/readers/mesh_reading_process.h"
#include "simulation/describe_mesh.h"
#include "simulation/parameter_reference.h"
#include "simulation/stop_signals.h"

#include <csignal>
#include <iostream>

namespace tertium {
namespace {

void solve_or_validate(const CommandLine &command, std::optional<MeshReadingProcess> &mesh_reader,
                       std::optional<Simulation> &simulation) {
  Setup setup;
  setup.parameter_file = command.file;
  setup.assignments = command.assignments;
  setup.output = command.output.empty() ? "output" / command.file.stem() : command.output;
  setup.resume = command.resume;
  setup.verbose = command.verbose;
  simulation.emplace(setup);
  mesh_reader.reset();
  std::string closing = command.file.string() + " is valid.";
  if (command.action == CommandLine::Action::solve) {
    catch_stop_signals();
    simulation->run();
    closing = "The results are in " + setup.output.string();
  }
  on_first_rank(MPI_COMM_WORLD, [&] { std::cout << closing << std::endl; });
}

void perform(const CommandLine &command, std::optional<MeshReadingProcess> &mesh_reader,
             std::optional<Simulation> &simulation) {
  using Action = CommandLine::Action;
  if (command.action == Action::solve || command.action == Action::validate) {
    solve_or_validate(command, mesh_reader, simulation);
    return;
  }
  on_first_rank(MPI_COMM_WORLD, [&] {
    std::cout << (command.action == Action::describe_mesh
                      ? describe_mesh(MeshReadingProcess::read(command.file))
                  : command.action == Action::print_parameters
                      ? parameter_reference(command.markdown)
                  : command.action == Action::help ? usage()
                                                   : "Tertium " TERTIUM_VERSION "\n")
              << std::flush;
  });
}

/// For an error that this rank may be alone with, while the others would wait for it forever.
int abort_job(const char *cause, int status) {
  std::cerr << "Error: " << cause << std::endl;
  if (dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1)
    MPI_Abort(MPI_COMM_WORLD, status);
  return status;
}

/// While it lives, MPI_Finalize() aborts the job. ML calls that on a rank that has an error.
class FinalizeGuard {
public:
  FinalizeGuard() {
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, on_deletion, &key, nullptr);
    MPI_Comm_set_attr(MPI_COMM_SELF, key, this);
  }
  ~FinalizeGuard() {
    is_armed = false;
    MPI_Comm_delete_attr(MPI_COMM_SELF, key);
    MPI_Comm_free_keyval(&key);
  }
  FinalizeGuard(const FinalizeGuard &) = delete;
  FinalizeGuard &operator=(const FinalizeGuard &) = delete;

private:
  static int on_deletion(MPI_Comm /*communicator*/, int /*key*/, void *guard, void * /*extra*/) {
    if (static_cast<FinalizeGuard *>(guard)->is_armed) {
      std::cerr << "Error: A library has given up, most likely for lack of memory." << std::endl;
      std::_Exit(1);
    }
    return MPI_SUCCESS;
  }

  int key = MPI_KEYVAL_INVALID;
  bool is_armed = true;
};

} // namespace

int run_program(int argc, char **argv) {
  // A file size limit is then an error with a message. OpenMPI 5 would meet it as it starts.
  std::signal(SIGXFSZ, SIG_IGN);

  prefer_shared_memory();

  // Until MPI has started, no process knows whether it is the one that reads the mesh.
  std::optional<MeshReadingProcess> mesh_reader;
  try {
    mesh_reader.emplace();
  } catch (const RunError &error) {
    std::cerr << "Error: " << error.what() << std::endl;
    return 1;
  }

  // PETSc, which deal.II starts, would act on arguments of ours such as --help.
  int no_arguments = 1;
  char **program_name = argv;
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(no_arguments, program_name, 1);

  FinalizeGuard guard;
  const RollCall roll_call(MPI_COMM_WORLD);
  const auto report = [&](const std::exception &error, int status) {
    if (!roll_call.are_all_here())
      return abort_job(error.what(), status);
    if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
      std::cerr << "Error: " << error.what() << std::endl;
    return status;
  };

  // It outlives the handlers, since it may need all ranks to take it down.
  std::optional<Simulation> simulation;
  try {
    perform(parse_command_line(argc, argv), mesh_reader, simulation);
    return 0;
  } catch (const InputError &error) {
    return report(error, 2);
  } catch (const RunError &error) {
    return report(error, 1);
  } catch (const LoneError &error) {
    return abort_job(error.what(), error.status);
  } catch (const std::bad_alloc &) {
    return abort_job("Out of memory.", 1);
  } catch (const std::exception &error) {
    return abort_job(error.what(), 1);
  } catch (...) {
    return abort_job("A plugin or a library threw an error that is no std::exception.", 1);
  }
}

} // namespace tertium
