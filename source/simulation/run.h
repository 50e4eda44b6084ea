#pragma once

#include "base/roll_call.h"
#include "simulation/medium_remesher.h"
#include "simulation/terminal.h"

namespace tertium {

/// Takes a case from state to state, and writes each. Every call is collective.
class Simulation::Run {
public:
  Run(const Setup &setup, const OwnTriangulation &triangulation, MPI_Comm communicator);

  bool advance();
  void rebuild(GivenMesh mesh);
  void finish() const;

  Solution solution();
  const ResultTable &table() const { return state.table; }
  const Space &space() const { return problem->space; }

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
  void announce_setup();
  void solve_until(double end);
  void report();
  ResultFolder::Extras extra_fields(const Solution &solution);

  /// Puts the mesh, the loads and the moduli back to those of the last converged state.
  void restore_system();
  void keep_unreported_state();

  /// False if there is nothing to keep, or nowhere.
  bool save_checkpoint() const;

  const RollCall roll_call{communicator};
  Terminal terminal;
  Progress progress;
  std::optional<ParameterFile> parameters;
  const bool has_own_mesh;
  const std::filesystem::path checkpoint_file; // empty if nothing is written
  std::unique_ptr<Problem> problem;
  std::optional<ResultFolder> folder;
  RunState state;
  std::optional<MediumRemesher> remesher;
  std::optional<Stepper> stepper;
  bool has_started = false;
  bool is_remeshing = false;

  // Last, so that the slots go before what they may point to.
  std::tuple<Signals<2>, Signals<3>> signals;
};

} // namespace tertium
