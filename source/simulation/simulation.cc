#include <tertium/simulation/simulation.h>

#include "base/collective.h"
#include "discretization/well_posedness.h"
#include "mesh/mesh_limits.h"
#include "simulation/medium_control.h"
#include "simulation/stop_signals.h"
#include "simulation/terminal.h"

#include <boost/format.hpp>

#include <dlfcn.h>

namespace tertium {
namespace {

namespace mpi = dealii::Utilities::MPI;

Case read_case_together(const Setup &setup, MPI_Comm communicator) {
  Case input;
  const unsigned int n_ranks = mpi::n_mpi_processes(communicator);
  collectively(communicator, [&] { input = read_case(setup, n_ranks); });
  return input;
}

/// The most memory that all ranks together can still ask for, to within a quarter.
double spare_memory(MPI_Comm communicator) {
  double bytes = 1e13;
  while (bytes > 1e6 && memory_shortage(bytes))
    bytes *= 0.75;
  return 0.7 * mpi::sum(bytes, communicator);
}

/// The ranks already fill the cores, and BLAS threads on top of them halve the speed.
void use_one_blas_thread() {
  if (void *set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
      set_threads != nullptr && std::getenv("OPENBLAS_NUM_THREADS") == nullptr)
    reinterpret_cast<void (*)(int)>(set_threads)(1);
}

/// Thrown out of the solver when a signal asks for a stop.
struct StopRequest {};

} // namespace

class Simulation::Run {
public:
  Run(const Setup &setup, MPI_Comm communicator)
      : terminal(setup, communicator), input(read_case_together(setup, communicator)),
        space(input.model, communicator), system(space),
        solids(space, system.conditions, Bodies::JoinedBy::solids),
        reporter(system, input.probes, input.postprocessors),
        folder(setup.output, input.output, system) {
    terminal.connect(progress);
    terminal.describe(system);
    for (const std::string &sentence : describe_loose_parts(input.model, solids))
      progress.notice(sentence);
    state.tuning = {system.tuning(), system.tuning(), {}};
    state.history.states.fill(system.initial_state());
    state.table.names = {"step", "t", "iterations"};
    for (const Domain &domain : input.model.domains)
      for (const std::string &name : tuning_columns(domain))
        state.table.always_numeric.insert(name);
    if (setup.resume)
      resume();
    state.parameters = input.saved_text;
    progress.poll = [communicator] {
      if (mpi::max(stop_was_requested() ? 1 : 0, communicator) == 1)
        throw StopRequest();
    };
    progress.accounts["Reading and setup"] = {terminal.seconds(), 1};
  }

  bool advance() {
    if (!stepper)
      start();
    const double next = std::floor(state.history.time / interval() * (1 + 1e-12)) + 1;
    if (next > input.steps)
      return false;
    try {
      solve_until(next == input.steps ? input.model.end_time
                                      : input.model.end_time * next / input.steps);
    } catch (const StopRequest &) {
      const bool is_saved = state.history.substeps > 0 && folder.save_checkpoint(state);
      throw RunError((boost::format("Stopped by a signal at t = %.6g.%s") % state.history.time %
                      (is_saved ? " Go on from the checkpoint with --resume." : ""))
                         .str());
    } catch (const RunError &) {
      keep_unreported_state();
      throw;
    }
    report();
    if (next == input.steps)
      terminal.sum_up_media(state, system);
    return true;
  }

  void finish() const { terminal.summary(state, progress, solver->method_name()); }

  Solution solution() { return {system, state.history.states[0], state.history.time}; }

  const ResultTable &table() const { return state.table; }

private:
  double interval() const { return input.model.end_time / input.steps; }

  void resume() {
    if (!folder.resume(state)) {
      terminal.line("There is no checkpoint " + folder.checkpoint_file().string() +
                    "; starting over from t = 0.");
      return;
    }
    terminal.line((boost::format("Resuming from t = %.6g, after step %u.") % state.history.time %
                   state.table.rows.size())
                      .str());
    if (state.parameters != input.saved_text)
      terminal.line("Notice: the parameters differ from those that the checkpoint was made with.");
    progress.newton_iterations = state.newton_iterations;
    progress.krylov_iterations = state.krylov_iterations;
    restore_system();
  }

  void start() {
    use_one_blas_thread();
    folder.open(state);
    const Progress::Timer timer(progress, "Matrix structure");
    system.tangent();
    solver.emplace(system, input.linear_method, spare_memory(space.communicator), progress);
    control.emplace(system, *solver, solids, progress, state.tuning);
    stepper.emplace(system, *solver, *control, input.stepper, interval(), progress, state.history);
  }

  void solve_until(double end) {
    constexpr double seconds_between_substep_checkpoints = 30;
    double last_saved = terminal.seconds();
    for (;;) {
      stepper->advance(end, interval());
      state.newton_iterations = progress.newton_iterations;
      state.krylov_iterations = progress.krylov_iterations;
      if (state.history.time == end)
        return;
      const double waited = mpi::max(terminal.seconds() - last_saved, space.communicator);
      if (!input.model.transient || waited > seconds_between_substep_checkpoints)
        terminal.step(state, input, false);
      if (waited > seconds_between_substep_checkpoints) {
        folder.save_checkpoint(state);
        last_saved = terminal.seconds();
      }
    }
  }

  void report() {
    const Progress::Timer timer(progress, "Output");
    StateReport report =
        reporter.report(state.history.states[0], state.history.time, control->assessment());
    report.columns.insert(report.columns.begin(), {{"step", state.table.rows.size() + 1},
                                                   {"t", state.history.time},
                                                   {"iterations", state.newton_iterations}});
    state.table.add_row(report.columns);
    folder.add_state(state, report.surfaces);
    terminal.step(state, input, true);
    terminal.warn_of_media(state, input.model, control->assessment());
  }

  /// Puts the loads and moduli back to those of the last converged state.
  void restore_system() {
    system.retune(state.tuning.present);
    system.set_instant(Stepper::loads_at(state.history.time, interval(), input.stepper));
    system.linearize(state.history.states[0], {});
  }

  void keep_unreported_state() {
    if (state.history.substeps == 0)
      return;
    restore_system();
    const std::vector<double> times = state.table.column("t");
    if (!times.empty() && state.history.time == times.back())
      return;
    folder.keep_last_converged(state);
    folder.save_checkpoint(state);
  }

  Terminal terminal;
  Progress progress;
  Case input;
  Space space;
  ContactSystem system;
  const Bodies solids;
  StateReporter reporter;
  ResultFolder folder;
  RunState state;
  std::optional<LinearSolver> solver;
  std::optional<MediumControl> control;
  std::optional<Stepper> stepper;
};

Simulation::Simulation(const Setup &setup, MPI_Comm communicator)
    : implementation(std::make_unique<Run>(setup, communicator)) {}

Simulation::~Simulation() = default;

bool Simulation::advance() {
  return implementation->advance();
}

void Simulation::run() {
  while (advance()) {
  }
  implementation->finish();
}

std::vector<std::string> Simulation::columns() const {
  return implementation->table().names;
}

std::vector<double> Simulation::results(const std::string &column) const {
  return implementation->table().column(column);
}

Solution Simulation::solution() {
  return implementation->solution();
}

} // namespace tertium
