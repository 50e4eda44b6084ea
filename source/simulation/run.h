#pragma once

#include "base/parallel/roll_call.h"
#include "simulation/driver.h"
#include "simulation/terminal/remarks.h"
#include "simulation/terminal/terminal.h"

#include <set>

namespace tertium {

/// Takes a case from state to state, and writes each. Every call is collective.
class Simulation::Run {
public:
  Run(const Setup &setup, const OwnTriangulation &triangulation, MPI_Comm communicator);

  bool advance();
  void rebuild(GivenMesh mesh);
  void finish();

  Solution solution();
  const ResultTable &table() const { return state.table; }
  Problem &present_problem() { return *problem; }
  void say(const Message &message) { terminal.say(message); }
  const Space &space() const { return meshed_case->space; }

  template <int dim>
  Signals<dim> &signals_of(const Grid<dim> & /*grid*/) {
    return std::get<dim - 2>(signals);
  }

  const MPI_Comm communicator;

private:
  void connect_extensions();
  bool has_checkpoint() const;
  void resume();
  void start();
  bool reach_next_state();
  void next_load_step();

  /// Leaves word in the folder of how the run has ended. It does not communicate.
  void write_end(const Message &message);

  void describe_problem();

  /// Prints what the user should know of the present load step.
  void describe_load_step();

  void solve_until(double end);
  void report();

  /// Prints those of the driver that are new.
  void print_warnings();

  /// None if none are written.
  std::optional<StateFields> fields_of(const Solution &solution);

  /// Puts the media, the loads and the moduli back to those of the last converged state.
  void restore_system();
  void keep_unreported_state();

  /// False if there is nothing to keep, or nowhere.
  bool save_checkpoint();

  const RollCall roll_call{communicator};
  Terminal terminal;
  Progress progress;
  std::optional<ParameterFile> parameters;
  const bool has_own_mesh;
  const std::filesystem::path checkpoint_file; // empty if nothing is written
  std::unique_ptr<MeshedCase> meshed_case;
  std::unique_ptr<Problem> problem;
  std::optional<ResultFolder> folder;
  RunState state;
  FindingsLog findings_log;
  std::optional<Driver> driver; // made when the first solve is due
  std::set<std::string> told;   // warnings and notices
  bool has_started = false;
  bool is_set_up = false; // on the present mesh

  // Last, so that the slots go before what they may point to.
  std::tuple<Signals<2>, Signals<3>> signals;
};

} // namespace tertium
