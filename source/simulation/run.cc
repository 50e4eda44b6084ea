#include "simulation/run.h"

#include <tertium/discretization/extension.h>

#include "base/parallel/collective.h"
#include "base/text.h"
#include "contact/mortar/medium_pairing.h"
#include "discretization/constraints/well_posedness.h"
#include "discretization/grid.h"
#include "dynamics/motion_report.h"
#include "dynamics/motion_transfer.h"
#include "mesh/mesh_limits.h"
#include "simulation/load_steps/transition.h"
#include "simulation/stop_signals.h"
#include "terms/transfer.h"

namespace tertium {
namespace {

namespace mpi = dealii::Utilities::MPI;

/// Thrown out of the solver when a signal asks for a stop.
struct StopRequest {};

template <int dim>
void connect_to(Signals<dim> &signals, Plugin &extension) {
  static_cast<Extension<dim> &>(extension).connect(signals);
}

} // namespace

Simulation::Run::Run(const Setup &setup, const OwnTriangulation &triangulation,
                     MPI_Comm communicator)
    : communicator(communicator), terminal(setup, communicator),
      has_own_mesh(setup.mesh || triangulation),
      checkpoint_file(setup.output.empty() ? "" : setup.output / "checkpoint.tertium") {
  const Progress::Timer timer(progress, "Reading and setup");
  collectively(communicator, [&] { parameters = read_parameters(setup); });
  share_memory_among(communicator);
  const GivenMesh given{setup.mesh ? &*setup.mesh : nullptr, triangulation};
  meshed_case = std::make_unique<MeshedCase>(*parameters, given, communicator);
  const bool resumes = setup.resume && has_checkpoint();
  if (resumes && meshed_case->input.model.chose_quadratic &&
      is_from_linear_cells(checkpoint_file, space())) {
    parameters->set("Mesh/Degree=1");
    meshed_case = std::make_unique<MeshedCase>(*parameters, given, communicator);
    terminal.say({Message::notice,
                  "the checkpoint is from cells of degree 1, so the run goes on with "
                  "those. A new run takes degree 2."});
  }
  const Case &input = meshed_case->input;
  const unsigned int first =
      resumes ? load_step_of(checkpoint_file, input.load_steps, communicator) : 0;
  try_later_load_steps(*meshed_case, first);
  if (resumes)
    state.load_step.bonding = bonding_states_of(checkpoint_file, space());
  problem = pose_load_step(*meshed_case, first, state.load_step.bonding);
  problem->reporter.try_postprocessors();
  folder.emplace(setup.output, input.output, communicator);
  terminal.connect(progress);
  describe_problem();
  for (const std::string &sentence : input.model.notices)
    progress.notice(sentence);
  const Bodies bodies(space(), problem->system.conditions, {}, Bodies::JoinedBy::all_cells);
  on_first_rank(communicator, [&] {
    for (const std::string &sentence : describe_unjoined_bodies(input.model, bodies.of_piece))
      progress.notice(sentence);
  });
  meshed_case->input.model.whole_mesh.reset();
  meshed_case->input.model.numbering = {};
  for (const auto &entry : problem->system.radiation)
    if (const std::string sentence = entry.second->describe_wide_gap(); !sentence.empty())
      progress.notice(sentence);
  describe_load_step();
  state.tuning = {problem->system.tuning(), problem->system.tuning(), {}};
  state.history.states.fill(problem->system.initial_state());
  state.table.names = {"step", "t", "iterations"};
  for (const Domain &domain : input.model.domains)
    state.table.always_numeric.merge(columns_after_version_1(domain));
  if (setup.resume)
    resume();
  state.parameters = input.saved_text;
  state.side_tables.describe_parts(input.model);
  progress.poll = [this, communicator] {
    terminal.before_iteration(state, problem->input, progress);
    if (mpi::max(stop_was_requested() ? 1 : 0, communicator) == 1)
      throw StopRequest();
  };
  connect_extensions();
}

void Simulation::Run::connect_extensions() {
  for (const ExtensionEntry &entry : problem->input.model.extensions)
    space().with_grid([&](const auto &grid) { connect_to(signals_of(grid), *entry.plugin); });
}

void Simulation::Run::describe_problem() {
  for (const Message &message : describe_system(problem->system))
    terminal.say(message);
}

bool Simulation::Run::advance() {
  try {
    const bool has_advanced = reach_next_state();
    if (const std::vector<double> times = state.table.column("t");
        !times.empty() && times.back() >= problem->input.load_steps.end_time())
      write_end({Message::end, "The run has finished."});
    return has_advanced;
  } catch (const std::exception &error) {
    write_end({Message::error, error.what()});
    throw;
  }
}

void Simulation::Run::write_end(const Message &message) {
  terminal.hide_progress();
  terminal.file_messages(state);
  if (has_started)
    folder->close(state, state.history.time, message);
}

bool Simulation::Run::reach_next_state() {
  if (state.history.time == problem->input.loading.end_time && problem->input.load_steps.has_next())
    next_load_step();

  // A slot may rebuild, which replaces the problem.
  while (!driver)
    start();
  const std::optional<double> next = problem->input.loading.next_report(state.history.time);
  if (!next)
    return false;
  try {
    solve_until(*next);
  } catch (const StopRequest &) {
    restore_system();
    throw RunError(formatted("Stopped by a signal at t = %.6g.%s", state.history.time,
                             save_checkpoint() ? " Go on from the checkpoint with --resume." : ""));
  } catch (const RunError &error) {
    if (!roll_call.are_all_here())
      throw LoneError(error.what(), 1);
    keep_unreported_state();
    throw;
  }
  report();
  if (*next == problem->input.load_steps.end_time()) {
    for (const Message &message : sum_up_media(state, problem->system))
      terminal.say(message);
    terminal.line(findings_log.sum_up());
  }
  return true;
}

void Simulation::Run::rebuild(GivenMesh mesh) {
  const Progress::Timer timer(progress, "Rebuilding");
  mesh.overrides = !has_own_mesh;
  auto remeshed = std::make_unique<MeshedCase>(*parameters, mesh, communicator, meshed_case.get());
  remeshed->input.model.whole_mesh.reset();
  const unsigned int load_step = problem->input.load_steps.present;
  std::unique_ptr<Problem> rebuilt = pose_load_step(*remeshed, load_step, {});
  LoadStepStart start = state.load_step.transferred(problem->system, rebuilt->system);
  if (!start.bonding.empty()) {
    rebuilt.reset();
    rebuilt = pose_load_step(*remeshed, load_step, start.bonding);
  }
  rebuilt->reporter.try_postprocessors();
  std::array<Vector, 3> states;
  states.fill(rebuilt->system.initial_state());
  const bool has_solution = state.history.substeps > 0;
  if (has_solution) {
    states = transfer_states(problem->system, state.history.states, rebuilt->system);
    transfer_history(problem->system, rebuilt->system);
    rebuilt->system.friction.memory.work = problem->system.friction.memory.work;
    rebuilt->system.start_from(states[0]);
    rebuilt->system.remember(problem->system.memories());
    if (state.motion)
      state.motion = transferred(*state.motion, problem->system, rebuilt->system);
    state.history.smooth_substeps = 0;
    state.load_step = std::move(start);
    state.load_step.apply_to(rebuilt->system);
  }
  driver.reset();
  problem = std::move(rebuilt);
  meshed_case = std::move(remeshed);
  is_set_up = false;
  for (std::size_t k = 0; k < states.size(); ++k)
    state.history.states[k].swap(states[k]);
  describe_problem();
  state.side_tables.describe_parts(problem->input.model);
  restore_system();
  save_checkpoint();
}

void Simulation::Run::finish() {
  terminal.summary(state, progress, driver->linear_solver().method_name());
}

Solution Simulation::Run::solution() {
  return {problem->system, state.history.states[0], state.history.time};
}

bool Simulation::Run::has_checkpoint() const {
  std::error_code ignored;
  return mpi::max(std::filesystem::exists(checkpoint_file, ignored) ? 1 : 0, communicator) == 1;
}

void Simulation::Run::resume() {
  if (!has_checkpoint()) {
    terminal.line("There is no checkpoint " + checkpoint_file.string() +
                  "; starting over from t = 0.");
    return;
  }
  read_checkpoint(checkpoint_file, problem->input.load_steps, problem->system, state);
  terminal.line(formatted("Resuming from t = %.6g, after step %u.", state.history.time,
                          state.table.rows.size()));
  if (state.parameters != problem->input.saved_text)
    terminal.say(
        {Message::notice, "the parameters differ from those that the checkpoint was made with."});
  progress.newton_iterations = state.newton_iterations;
  progress.krylov_iterations = state.krylov_iterations;
  problem->system.retune(state.tuning.present);
  problem->system.adopt(state.history.states[0]);
  state.load_step.apply_to(problem->system);
  restore_system();
}

void Simulation::Run::start() {
  if (!has_started) {
    terminal.file_messages(state);
    folder->open(state);
    has_started = true;
  }
  driver.emplace(*problem, state, progress);
  if (!std::exchange(is_set_up, true))
    space().with_grid([&](const auto &grid) { signals_of(grid).after_setup(grid.view); });
}

void Simulation::Run::next_load_step() {
  const Progress::Timer timer(progress, "Load steps");
  driver.reset();
  go_to_next_load_step(*meshed_case, problem, state);
  describe_load_step();
  restore_system();
}

void Simulation::Run::describe_load_step() {
  const Case &input = problem->input;
  if (input.load_steps.are_given())
    terminal.line(formatted("Load step %s, up to t = %.6g",
                            input.load_steps.all[input.load_steps.present].name,
                            input.loading.end_time));
  for (const std::string &sentence : input.warnings)
    if (told.insert(sentence).second)
      terminal.say({Message::warning, sentence});
  for (const Connection *connection : problem->connections.all)
    if (!connection->warning.empty() && told.insert(connection->warning).second)
      terminal.say({Message::warning, connection->warning});
  for (const std::string &sentence : describe_loose_parts(input.model, problem->solids))
    if (told.insert(sentence).second)
      progress.notice(sentence);
}

void Simulation::Run::solve_until(double end) {
  constexpr double seconds_between_substep_checkpoints = 30;
  const Case &input = problem->input;
  double last_saved = terminal.seconds();
  for (;;) {
    driver->advance(end);
    state.heat_imbalance.reset();
    if (const auto &ledger = driver->heat_ledger(); ledger && state.history.time == end)
      state.heat_imbalance = std::abs(ledger->imbalance());
    print_warnings();
    state.newton_iterations = progress.newton_iterations;
    state.krylov_iterations = progress.krylov_iterations;
    terminal.after_substep(state, input);
    if (state.history.time == end)
      return;
    const double waited = mpi::max(terminal.seconds() - last_saved, communicator);
    if (!input.model.has_memory() || waited > seconds_between_substep_checkpoints)
      terminal.step(state, input, false);
    if (waited > seconds_between_substep_checkpoints) {
      save_checkpoint();
      last_saved = terminal.seconds();
    }
  }
}

void Simulation::Run::print_warnings() {
  for (const std::string &sentence : driver->warnings())
    if (told.insert(sentence).second)
      terminal.say({Message::warning, sentence});
}

void Simulation::Run::report() {
  Assessment assessment = driver->assessment();
  const Solution reached = solution();
  const Model &model = problem->input.model;
  Messages remarks;
  {
    const Progress::Timer timer(progress, "Output");
    StateReport report =
        problem->reporter.report(state.history.states[0], state.history.time, assessment);
    Findings findings = problem->check.examine(report, state.history.states[0], state.history.time);
    if (model.is_dynamic)
      report_motion(problem->system, problem->reporter, state.history.states[0], state.history.time,
                    state.motion, report, findings);
    report.columns.insert(report.columns.begin(), {{"step", state.table.rows.size() + 1},
                                                   {"t", state.history.time},
                                                   {"iterations", state.newton_iterations}});
    state.table.always_numeric.merge(report.late_columns);
    state.table.add_row(report.columns);
    state.side_tables.add_contacts(state.table.rows.size(), state.history.time, report.contacts);
    remarks = warn_of_media(state, model, assessment);
    for (const Message &message : findings_log.add(findings, state, model))
      remarks.push_back(message);
    terminal.file_messages(state);
    for (const Message &message : remarks)
      state.side_tables.add_message(state.history.time, message);
    folder->add_state(state, fields_of(reached), report.surfaces);
    if (problem->input.load_steps.are_given() &&
        state.history.time == problem->input.loading.end_time)
      state.load_step.record(problem->system, state.history.states[0]);
    save_checkpoint();
  }
  terminal.step(state, problem->input, true);
  for (const Message &message : remarks)
    terminal.print(message);
  space().with_grid([&](const auto &grid) { signals_of(grid).after_state(reached); });
}

std::optional<StateFields> Simulation::Run::fields_of(const Solution &solution) {
  if (!folder->takes_fields())
    return std::nullopt;
  ContactSystem &system = problem->system;
  StateFields fields{system, solution, system.loose_cells(solution.vector()),
                     history_fields(system)};
  for (ExtraField &field : space().with_grid(
           [&](const auto &grid) { return plugin_fields(space(), signals_of(grid), solution); }))
    fields.extras.push_back(std::move(field));
  if (problem->input.model.is_dynamic)
    fields.extras.push_back(velocity_field(space(), state.motion));
  return fields;
}

void Simulation::Run::restore_system() {
  if (driver)
    driver->undo();
  if (state.history.substeps == 0)
    return;
  problem->system.retune(state.tuning.present);
  problem->system.set_instant(state.history.last_instant());
  problem->system.linearize(state.history.states[0], {});
}

void Simulation::Run::keep_unreported_state() {
  restore_system();
  if (state.history.substeps == 0)
    return;
  const std::vector<double> times = state.table.column("t");
  if (!times.empty() && state.history.time == times.back())
    return;
  const Solution reached = solution();
  folder->keep_last_converged(fields_of(reached));
  save_checkpoint();
}

bool Simulation::Run::save_checkpoint() {
  if (state.history.substeps == 0 || checkpoint_file.empty() ||
      !problem->input.checkpoints.are_kept)
    return false;
  terminal.file_messages(state);
  write_checkpoint(problem->system, state, checkpoint_file);
  return true;
}

} // namespace tertium
