#include <tertium/simulation/simulation.h>

#include "base/command_line.h"
#include "base/parallel/collective.h"
#include "base/parallel/mpi_transport.h"
#include "base/parallel/roll_call.h"
#include "deck/deck_job.h"
#include "mesh/readers/mesh_reading_process.h"
#include "simulation/describe_mesh.h"
#include "simulation/parameter_reference.h"
#include "simulation/stop_signals.h"

#include <csignal>
#include <iostream>

namespace tertium {
namespace {

/// What outlives the handlers of errors, since it may need all ranks to take it down.
struct Job {
  bool is_in_calculix_place = false;
  std::optional<DeckJob> deck;
  std::optional<Simulation> simulation;
};

void print_once(const std::string &text) {
  on_first_rank(MPI_COMM_WORLD, [&] { std::cout << text << std::flush; });
}

void solve_or_validate(const CommandLine &command, std::optional<MeshReadingProcess> &mesh_reader,
                       Job &job) {
  Setup setup;
  setup.parameter_file = command.file;
  setup.assignments = command.assignments;
  setup.output = command.output.empty() && !command.is_in_calculix_place
                     ? "output" / command.file.stem()
                     : command.output;
  setup.resume = command.resume;
  setup.verbose = command.verbose;
  if (job.deck)
    job.deck->prepare(setup);
  job.simulation.emplace(setup);
  mesh_reader.reset();
  if (job.deck)
    job.deck->follow(*job.simulation);
  if (command.action == CommandLine::Action::validate) {
    print_once(command.file.string() + " is valid.\n");
    return;
  }
  catch_stop_signals();
  job.simulation->run();
  const std::filesystem::path frd = std::filesystem::path(command.file).replace_extension(".frd");
  print_once("The results are in " + (command.is_in_calculix_place ? frd : setup.output).string() +
             (command.is_in_calculix_place ? "\n Job finished\n" : "\n"));
}

void work_on_file(const CommandLine &command, std::optional<MeshReadingProcess> &mesh_reader,
                  Job &job) {
  if (command.is_in_calculix_place)
    print_once(calculix_banner);
  if (command.is_in_calculix_place || from_first_rank(MPI_COMM_WORLD, is_deck(command.file)))
    job.deck.emplace(command);
  if (command.action != CommandLine::Action::convert)
    solve_or_validate(command, mesh_reader, job);
  else if (job.deck)
    print_once("The parameters are in " + job.deck->convert().string() + '\n');
  else
    throw InputError({command.file.string()}, "--convert needs a deck, whose name ends in .inp.");
}

void perform(const CommandLine &command, std::optional<MeshReadingProcess> &mesh_reader, Job &job) {
  using Action = CommandLine::Action;
  job.is_in_calculix_place = command.is_in_calculix_place;
  if (command.action == Action::solve || command.action == Action::validate ||
      command.action == Action::convert) {
    work_on_file(command, mesh_reader, job);
    return;
  }
  on_first_rank(MPI_COMM_WORLD, [&] {
    std::cout << (command.action == Action::describe_mesh
                      ? describe_mesh(MeshReadingProcess::read(command.file))
                  : command.action == Action::print_parameters
                      ? parameter_reference(command.markdown)
                  : command.action == Action::help ? usage()
                  : command.is_in_calculix_place   ? calculix_banner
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
  Job job;
  const auto report = [&](const std::exception &error, int status) {
    if (!roll_call.are_all_here())
      return abort_job(error.what(), status);
    if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0) {
      // Programs that start CalculiX look for this word in its output.
      if (job.is_in_calculix_place)
        std::cout << " *ERROR: " << error.what() << std::endl;
      std::cerr << "Error: " << error.what() << std::endl;
    }
    return status;
  };

  try {
    // FreeCAD starts a program so, to see whether it can stand in for CalculiX.
    if (argc == 1)
      print_once(calculix_banner);
    perform(parse_command_line(argc, argv), mesh_reader, job);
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
