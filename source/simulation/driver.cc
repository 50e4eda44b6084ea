#include "simulation/driver.h"

#include "base/parallel/collective.h"
#include "base/text.h"
#include "contact/control/medium_verdict.h"
#include "contact/control/modulus_search.h"
#include "contact/control/thrown_parts.h"
#include "contact/estimate/path_error.h"
#include "contact/estimate/state_scales.h"
#include "mesh/mesh_limits.h"
#include "solver/stepping/predictor.h"

#include <dlfcn.h>

namespace tertium {
namespace {

using Accuracy = Newton::Accuracy;

/// With meshed media, a shorter substep is the better remedy after this many iterations. Each
/// failure doubles them, since none helps where a part snaps through.
constexpr double first_patience = 50;

/// Attempts that use up their iterations are dear, so one reported step may have only this many,
/// and its failed attempts no more iterations than those.
constexpr unsigned int most_exhausted_attempts = 6;

/// The shortest substep may go this many times as far as the connections would like.
constexpr double longest_stride = 4;

/// The most memory that the ranks on this machine can still ask for, to within a quarter.
double spare_memory(MPI_Comm communicator) {
  double bytes = 1e13;
  while (bytes > 1e6 && memory_shortage(bytes))
    bytes *= 0.75;
  return 0.7 * sum_on_machine(communicator, bytes);
}

/// The ranks already fill the cores, and BLAS threads on top of them halve the speed.
void use_one_blas_thread() {
  if (void *set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
      set_threads != nullptr && std::getenv("OPENBLAS_NUM_THREADS") == nullptr)
    reinterpret_cast<void (*)(int)>(set_threads)(1);
}

LinearSolver make_solver(const Problem &problem, Progress &progress) {
  use_one_blas_thread();
  const Progress::Timer timer(progress, "Matrix structure");
  problem.system.tangent(); // Its memory is not spare.
  return {problem.system, problem.input.linear_solver.method(),
          spare_memory(problem.space.communicator), progress};
}

std::optional<MotionControl> control_motion(Problem &problem, RunState &state) {
  if (problem.input.model.has_inertia)
    return std::make_optional<MotionControl>(problem.system, problem.input.loading, state.history,
                                             state.motion);
  state.motion.reset();
  state.history.smooth_substeps = 0;
  return std::nullopt;
}

} // namespace

Driver::Driver(Problem &problem, RunState &state, Progress &progress)
    : system(problem.system), input(problem.input), solids(problem.solids), check(problem.check),
      history(state.history), progress(progress), solver(make_solver(problem, progress)),
      motion(control_motion(problem, state)),
      steps(input.loading, history, motion ? motion->wave_times() : WaveTimes()),
      moduli(system, progress, state.tuning), meshing(system, solids, state.tuning, progress),
      bounds(system, progress, history), last_gaps(meshing.save()) {
  if (input.model.mechanical && !motion)
    snaps.emplace(system, solver, solids, history);
  if (input.model.transient)
    heat.emplace(system, input.loading, history);
  if (input.loading.controls_history() && history.substeps > 0)
    last_elastic_work = measure_scales(system, solids, history.states[0]).elastic_work;
}

void Driver::advance(double reported_time) {
  if (motion)
    steps.expect_impact(motion->time_to_impact());
  for (failures = 0;;) {
    progress.poll();
    const Instant instant = choose_substep(reported_time);
    SubstepSolver substep(system, solver, moduli, meshing, input.newton, progress, instant,
                          instant.time == reported_time, patience());
    const unsigned int iterations_before = progress.newton_iterations;
    const Outcome outcome = attempt(substep);
    exhausted_attempts += substep.exhausted_attempts;
    if (outcome.kind == Outcome::accepted) {
      commit(substep, outcome.error);
      return;
    }
    undo();
    cut(substep, outcome, progress.newton_iterations - iterations_before);
  }
}

Instant Driver::choose_substep(double reported_time) {
  for (;; steps.shorten(0.5)) {
    const Instant instant = steps.next(reported_time);
    const double stride = system.stride_to(instant);
    if (steps.can_be_shortened()) {
      if (stride <= 1 && (!input.loading.controls_time() || heat->admits(instant)))
        return instant;
    } else if (stride <= longest_stride) {
      return instant;
    } else {
      throw RunError(formatted("At t = %.6g a pivot turns too fast to be followed. Let its "
                               "'Rotation' change gradually, or use more 'Steps'.",
                               history.time));
    }
  }
}

unsigned int Driver::patience() const {
  const unsigned int most = input.newton.max_iterations;
  if (!meshing.is_active() || !steps.can_be_shortened())
    return most;
  return static_cast<unsigned int>(
      std::min<double>(most, std::ldexp(first_patience, static_cast<int>(failures))));
}

Driver::Outcome Driver::attempt(SubstepSolver &substep) {
  if (!solve(substep, predict(substep)))
    return {Outcome::failed};
  const Outcome so_far = check_length(substep);
  if (so_far.kind != Outcome::accepted)
    return so_far;
  if (!settle_and_balance(substep))
    return {Outcome::failed};
  return check_result(substep, so_far.error);
}

Vector Driver::predict(const SubstepSolver &substep) {
  // Under a held load, a change of the moduli would look like creep.
  const Vector &last = history.states[0];
  if (history.substeps > 0 && moduli.plans_change()) {
    system.set_instant(substep.instant);
    if (Vector x = last; Newton(system, solver, input.newton, progress, last, x).is_balanced())
      moduli.drop_plan();
  }
  moduli.begin();

  std::optional<Vector> guess;
  if (motion) {
    system.set_instant(substep.instant);
    guess = motion->predict(substep.instant);
    if (motion->hides_flight(substep.instant))
      solver.start_afresh();
  } else if (steps.may_extrapolate()) {
    system.set_instant(substep.instant);
    guess = extrapolate(system, history, substep.instant.step);
  }
  return guess && is_safe_guess(system, last, *guess) ? *guess : last;
}

bool Driver::solve(SubstepSolver &substep, const Vector &guess) {
  // A solution that new cells or lower moduli are likely to replace need not be exact.
  const bool is_first = history.substeps == 0;
  const bool chooses = moduli.has_chosen_moduli();
  const Accuracy accuracy = motion                                         ? Accuracy::full
                            : meshing.is_active() || (chooses && is_first) ? Accuracy::rough
                            : chooses && !input.model.has_memory()         ? Accuracy::adaptive
                                                                           : Accuracy::full;

  // The first substep often closes the contacts.
  return substep.from_guess(guess, accuracy, is_first);
}

Driver::Outcome Driver::check_length(SubstepSolver &substep) {
  const Vector &x = substep.candidate;
  if (input.model.transient && !bounds.are_kept(substep.instant, x, substep.is_reported))
    return {Outcome::to_be_changed};

  SubstepError error{0, history_error(substep), motion_error(substep)};
  if (input.loading.controls_time()) {
    temperature_range =
        std::max({history.diffusive_range, system.temperature_range(x), system.expected_warming()});
    const double miss = steps.time_error(system.layout(), x);
    error.heat = miss > 0 ? miss / temperature_range : 0;
  }
  return {steps.is_short_enough(error) ? Outcome::accepted : Outcome::too_long, error};
}

double Driver::history_error(const SubstepSolver &substep) {
  if (!input.loading.controls_history())
    return 0;
  const Vector &x = substep.candidate;
  const StateScales scales = measure_scales(system, solids, x);
  elastic_work = scales.elastic_work;

  // While the stresses grow, an error shrinks against them before the next state is reported.
  const double growth =
      elastic_work > last_elastic_work ? 1 - std::sqrt(last_elastic_work / elastic_work) : 0;
  const double error =
      (system.solids.history_error() +
       friction_path_error(system, solver, solids, x, scales, moduli.history.present)) /
      (1 + growth * steps.substeps_left());
  progress.detail(formatted("t = %.6g: error in the history %.1e", substep.instant.time, error));
  return error;
}

double Driver::motion_error(const SubstepSolver &substep) {
  if (!input.loading.controls_motion())
    return 0;
  const double error = motion->error(substep.instant, substep.candidate);
  progress.detail(formatted("t = %.9g: error in the motion %.1e, in a substep of %.2e",
                            substep.instant.time, error, substep.instant.step));
  return error;
}

bool Driver::settle_and_balance(SubstepSolver &substep) {
  // A solve for the balance may end on other cells, whose error is not yet known.
  constexpr unsigned int most_rounds = 3;
  for (unsigned int round = 0; round < most_rounds; ++round) {
    if (!settle_moduli(substep))
      return false;
    const std::shared_ptr<const GapMesh> assessed_cells = meshing.cells();
    if (!check_balance(substep))
      return false;
    if (meshing.cells() == assessed_cells)
      return true;
  }
  substep.last_failure =
      "The medium's cells change with each solve. Use smaller cells in the contact.";
  return false;
}

bool Driver::settle_moduli(SubstepSolver &substep) {
  is_judged = input.model.mechanical && !system.media.empty() &&
              (substep.is_reported || has_passed_through(system, solids, substep.candidate));
  assessed.reset();
  if (!is_judged &&
      (!input.model.has_memory() || !moduli.has_chosen_moduli() ||
       (motion && motion->hardly_feels_media(substep.candidate, moduli.history.peak_force))))
    return substep.complete();
  assessed = ModulusSearch(system, solver, solids, moduli, progress, substep).run(is_judged);
  return assessed.has_value();
}

bool Driver::check_balance(SubstepSolver &substep) {
  // A state that will be refused for its medium needs no check, nor one that leaves no trace.
  for (const auto &entry : system.media)
    if (is_judged && is_beyond_bearing(input.model, entry.first, assessed->media[entry.first]))
      return true;
  const Progress::Timer timer(progress, "Check");
  return (!substep.is_reported && !input.model.has_memory()) || check.enforce_balance(substep);
}

Driver::Outcome Driver::check_result(SubstepSolver &substep, SubstepError error) {
  // A light contact shows only once its moduli are settled.
  error.history = history_error(substep);
  error.motion = motion_error(substep);
  if (!steps.is_short_enough(error))
    return {Outcome::too_long, error};

  if (steps.can_be_shortened()) {
    substep.last_failure = explain_throw(system, solids, substep.start, substep.candidate,
                                         !assessed || assessed->n_touching() > 0);
    if (!substep.last_failure.empty())
      return {Outcome::failed};
  }

  if (heat)
    heat->check(substep.instant, substep.candidate, substep.is_reported);
  if (assessed)
    meshing.add_misfit(*assessed);
  if (is_judged)
    if (std::string overlap =
            refuse_unless_result(system, substep.candidate, substep.instant.time, *assessed);
        overlap_warning.empty())
      overlap_warning = std::move(overlap);
  substep.last_failure = explain_leap(system, solids, substep.start, substep.candidate);
  if (!substep.last_failure.empty() || (snaps && !look_for_snap(substep)))
    return {Outcome::failed};
  return {!motion || keeps_energy(substep) ? Outcome::accepted : Outcome::to_be_changed, error};
}

bool Driver::keeps_energy(const SubstepSolver &substep) {
  const std::optional<double> euler_share =
      motion->check(substep.instant, substep.candidate, check.actions());
  if (euler_share) {
    progress.detail(formatted("it gains energy; again with %.2g of backward Euler", *euler_share));
    steps.damp(*euler_share);
  }
  return !euler_share;
}

bool Driver::look_for_snap(SubstepSolver &substep) {
  if (!snaps->suspects(substep))
    return true;
  progress.detail("looking for a snap");
  const SubstepSolver::Saved solution = substep.save();
  const std::string sentence = snaps->search(substep);
  substep.return_to(solution);
  if (!substep.complete() || !check_balance(substep))
    return false;
  if (!sentence.empty())
    snap_warnings.push_back(sentence);
  return true;
}

void Driver::commit(SubstepSolver &substep, const SubstepError &error) {
  steps.commit(substep.instant, substep.candidate, error);
  history.diffusive_range = std::max(history.diffusive_range, temperature_range);
  system.commit();
  moduli.commit(assessed, substep.is_reported);
  last_gaps = meshing.save();
  last_elastic_work = elastic_work;
  bounds.commit();
  if (heat)
    heat->commit();
  if (motion)
    motion->commit();
  if (snaps)
    snaps->commit();
  if (substep.is_reported)
    exhausted_attempts = failed_iterations = 0;
}

void Driver::cut(const SubstepSolver &substep, const Outcome &outcome, unsigned int iterations) {
  if (outcome.kind == Outcome::too_long)
    steps.refine(outcome.error);
  if (outcome.kind != Outcome::failed)
    return;

  failed_iterations += iterations;
  ++failures;
  if (!steps.can_be_shortened() || exhausted_attempts >= most_exhausted_attempts ||
      failed_iterations > most_exhausted_attempts * std::max(input.newton.max_iterations,
                                                             NewtonSettings().max_iterations))
    throw RunError(steps.describe_standstill() + ' ' + substep.last_failure);
  moduli.retreat();
  steps.cut_after_failure();
  progress.detail(
      formatted("cutting the step to %.3g: %s", history.next_step, substep.last_failure));
}

std::vector<std::string> Driver::warnings() const {
  std::vector<std::string> sentences = system.loads.warnings();
  sentences.insert(sentences.end(), snap_warnings.begin(), snap_warnings.end());
  for (const std::string &sentence :
       {overlap_warning, heat ? heat->warning() : "", motion ? motion->warning() : ""})
    if (!sentence.empty())
      sentences.push_back(sentence);
  return sentences;
}

Assessment Driver::assessment() const {
  return assessed.value_or(Assessment{std::vector<MediumError>(input.model.domains.size())});
}

} // namespace tertium
