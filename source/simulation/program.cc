#include <tertium/simulation/simulation.h>

#include "base/collective.h"
#include "base/command_line.h"
#include "mesh/mesh_tools.h"
#include "simulation/parameter_reference.h"
#include "simulation/stop_signals.h"

#include <csignal>
#include <iostream>

namespace tertium {
namespace {

void solve_or_validate(const CommandLine &command) {
  Setup setup;
  setup.parameter_file = command.file;
  setup.assignments = command.assignments;
  setup.output = command.output.empty() ? "output" / command.file.stem() : command.output;
  setup.resume = command.resume;
  setup.verbose = command.verbose;
  Simulation simulation(setup);
  std::string closing = command.file.string() + " is valid.";
  if (command.action == CommandLine::Action::solve) {
    catch_stop_signals();
    simulation.run();
    closing = "The results are in " + setup.output.string();
  }
  on_first_rank(MPI_COMM_WORLD, [&] { std::cout << closing << std::endl; });
}

void perform(const CommandLine &command) {
  using Action = CommandLine::Action;
  if (command.action == Action::solve || command.action == Action::validate) {
    solve_or_validate(command);
    return;
  }
  on_first_rank(MPI_COMM_WORLD, [&] {
    std::cout << (command.action == Action::describe_mesh
                      ? describe_mesh(read_mesh_file(command.file))
                  : command.action == Action::print_parameters
                      ? parameter_reference(command.markdown)
                  : command.action == Action::help ? usage()
                                                   : "Tertium " TERTIUM_VERSION "\n")
              << std::flush;
  });
}

} // namespace

int run_program(int argc, char **argv) {
  // A file size limit is then an error with a message. OpenMPI 5 would meet it as it starts.
  std::signal(SIGXFSZ, SIG_IGN);

  // PETSc, which deal.II starts, would act on arguments of ours such as --help.
  int no_arguments = 1;
  char **program_name = argv;
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(no_arguments, program_name, 1);

  const auto report = [](const std::exception &error, int status) {
    if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
      std::cerr << "Error: " << error.what() << std::endl;
    return status;
  };
  try {
    perform(parse_command_line(argc, argv));
    return 0;
  } catch (const InputError &error) {
    return report(error, 2);
  } catch (const RunError &error) {
    return report(error, 1);
  } catch (const std::exception &error) {
    // This rank may be alone with its error, and the others would wait for it forever.
    const bool is_memory = dynamic_cast<const std::bad_alloc *>(&error) != nullptr;
    std::cerr << "Error: " << (is_memory ? "Out of memory." : error.what()) << std::endl;
    if (dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1)
      MPI_Abort(MPI_COMM_WORLD, 1);
    return 1;
  }
}

} // namespace tertium
