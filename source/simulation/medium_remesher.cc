#include "simulation/medium_remesher.h"

#include "base/collective.h"
#include "base/text.h"
#include "discretization/between/gap_states.h"
#include "mesh/between/grips.h"
#include "mesh/between/passage.h"
#include "output/state_scales.h"

namespace tertium {
namespace {

/// The misfit of a solution whose moduli are still to fall, and of one that only friction
/// remembers.
constexpr double rough_misfit = 0.05;

/// A substep that is remembered but not reported may have this many times the tolerance.
constexpr double unreported_slack = 3;

/// Meshing goes on while it lowers the misfit to this share within this many meshings.
constexpr double useful_gain = 0.5;
constexpr std::size_t patience = 3;
constexpr unsigned int most_meshings = 16;

/// A substep whose misfit stays above that of a rough solution is cut to this share.
constexpr double share_if_unsettled = 0.25;

/// A solution in which parts have passed each other is followed only until they meet, and meshed
/// there. That is tried this often before the substep is cut, and more often after each cut, since
/// no shorter substep helps where a part snaps through.
constexpr unsigned int first_advances = 2;
constexpr unsigned int last_advances = 32;

/// A guess that goes too far cuts the substep, which costs no solve. After this many cuts it is
/// followed part of the way instead, since the substep cannot be cut without end.
constexpr unsigned int most_cut_guesses = 1;

/// A meshing that leaves more than this share of the misfit is stuck.
constexpr double stuck_misfit_share = 0.6;

/// The cells reach this many times as far as the skin moved in the last substep.
constexpr double travel_margin = 2;

/// A force below this share of the largest so far need not be placed well.
constexpr double minor_force = 0.1;

double largest_distance(const Positions &from, const Positions &to) {
  double largest = 0;
  for (std::size_t node = 0; node < from.size(); ++node)
    largest = std::max(largest, (to[node] - from[node]).norm());
  return largest;
}

/// A shorter substep may avoid it.
struct MeshingFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

Remesher::Fit too_far(double share, const std::string &reason) {
  return {Remesher::Fit::too_far, 0, {}, share, reason};
}

} // namespace

MediumRemesher::MediumRemesher(std::unique_ptr<Problem> &problem, RunState &state,
                               Progress &progress, std::function<void()> announce)
    : problem(problem), state(state), progress(progress), announce(std::move(announce)) {
  MediumRemesher::commit();
}

SolverParts MediumRemesher::parts() const {
  return {&problem->system, &*problem->solver, &*problem->control};
}

Positions MediumRemesher::positions_in(const Vector &x) const {
  return problem->space.skin_dofs.positions(problem->space, x.begin());
}

MediumRemesher::Solved MediumRemesher::look_at(const Vector &x, const Positions &positions) const {
  const StateScales scales = measure_scales(problem->system, problem->solids, x);
  return {measure_gap_cells(problem->system, x, positions),
          positions,
          {scales.elastic_work, scales.motion, minor_force * state.tuning.peak_force,
           problem->input.model.thermal},
          problem->system.tuning()};
}

void MediumRemesher::commit() {
  const Progress::Timer timer(progress, "Meshing");
  const Vector &x = state.history.states[0];
  const Positions positions = positions_in(x);
  last = state.history.substeps > 0 ? look_at(x, positions)
                                    : Solved{{problem->space.gaps.mesh, {}}, positions, {}, {}};
  travel = largest_distance(positions_in(state.history.states[1]), positions);
  last_states.reset();
  most_advances = first_advances;
  cut_guesses = 0;
}

void MediumRemesher::undo() {
  if (!last_states)
    return;
  const Progress::Timer timer(progress, "Rebuilding");
  std::unique_ptr<Problem> earlier = problem->remeshed(last.gaps.mesh);
  const RemeshingTransfer transfer(problem->system, earlier->system);
  for (std::size_t k = 0; k < last_states->size(); ++k) {
    Vector x(earlier->space.partition);
    std::copy((*last_states)[k].begin(), (*last_states)[k].end(), x.begin());
    state.history.states[k].swap(x);
  }
  last_states.reset();
  replace(std::move(earlier));
}

void MediumRemesher::replace(std::unique_ptr<Problem> next) {
  // A problem has no solvers if their memory was lacking.
  if (problem->control) {
    solver_choice = problem->solver->choice();
    underway = problem->control->underway();
  }
  next->system.retune(problem->system.tuning());
  problem = std::move(next);
  problem->prepare_to_solve(state, progress);
  problem->solver->go_on_with(solver_choice);
  problem->control->go_on_with(underway);
  announce();
}

Remesher::Fit MediumRemesher::check_passage(const Positions &positions) const {
  const Progress::Timer timer(progress, "Meshing");
  const Passage passage =
      find_passage(problem->space.gaps.mesher(), positions_in(anchor), positions);
  if (passage.share >= 1)
    return {};
  return too_far(passage.share,
                 "The parts would pass through each other at " +
                     point_text(Point3(passage.place), problem->space.dimension) +
                     " of the undeformed mesh. Check that the loads can be reached.");
}

MediumRemesher::Proposal MediumRemesher::propose(const Solved &solved,
                                                 const Positions &positions) const {
  const Progress::Timer timer(progress, "Meshing");
  const GapMesher &mesher = problem->space.gaps.mesher();
  Proposal proposal;
  try {
    collectively(problem->space.communicator, [&] {
      proposal.mesh =
          std::make_shared<GapMesh>(mesher.mesh(positions, solved.gaps, travel_margin * travel));
    });
  } catch (const RunError &error) {
    throw MeshingFailure(error.what());
  }
  proposal.misfit =
      measure_misfit(mesher.skin, solved.gaps, *proposal.mesh, positions, solved.scales);
  progress.detail(formatted("meshing: %u cells, misfit %.1e", proposal.mesh->cells.size(),
                            proposal.misfit.error));
  return proposal;
}

Remesher::Fit MediumRemesher::fit_guess(Vector &guess, bool is_reported) {
  const Model &model = problem->input.model;
  tolerance = is_reported ? model.contact_tolerance
              : model.transient || model.keeps_variables()
                  ? unreported_slack * model.contact_tolerance
                  : std::max(rough_misfit, model.contact_tolerance);
  errors.clear();
  advances = 0;
  anchor.reinit(guess);
  anchor = state.history.states[0];
  if (state.history.substeps == 0)
    return {};
  const Positions positions = positions_in(guess);
  try {
    if (Fit fit = check_passage(positions); fit.verdict != Fit::kept)
      return cut_guesses++ < most_cut_guesses ? fit : renew_part_way(fit.share, last, guess);
    const Proposal proposal = propose(last, positions);
    pass_on_grips(last.gaps, positions, false, *proposal.mesh);
    const bool is_needed =
        proposal.misfit.error > tolerance || proposal.misfit.least_new_gap < travel;
    return is_needed ? renew(proposal, last, guess) : Fit();
  } catch (const MeshingFailure &error) {
    return too_far(share_if_unsettled, error.what());
  }
}

Remesher::Fit MediumRemesher::fit_solution(Vector &solution, bool is_settled) {
  const Positions positions = positions_in(solution);
  try {
    const Solved solved = look_at(solution, positions);
    if (Fit fit = check_passage(positions); fit.verdict != Fit::kept) {
      if (advances++ < most_advances)
        return renew_part_way(fit.share, solved, solution);
      most_advances = std::min(2 * most_advances, last_advances);
      return fit;
    }
    const Proposal proposal = propose(solved, positions);
    const Misfit &misfit = proposal.misfit;
    const bool is_rough = !is_settled && state.history.substeps == 0;
    const std::size_t count = errors.size();
    const bool has_stalled =
        count >= most_meshings || (count > 2 * patience && misfit.error < rough_misfit &&
                                   misfit.error > useful_gain * errors[count - patience]);
    if (misfit.error > std::max(tolerance, is_rough ? rough_misfit : 0) && !has_stalled) {
      pass_on_grips(solved.gaps, positions,
                    count > 0 && misfit.error > stuck_misfit_share * errors.back(), *proposal.mesh);
      errors.push_back(misfit.error);
      return renew(proposal, solved, solution);
    }
    if (misfit.error > std::max(tolerance, rough_misfit))
      return too_far(share_if_unsettled,
                     "The surfaces slide on with each meshing, most of all at " +
                         point_text(Point3(misfit.place), problem->space.dimension) +
                         " of the undeformed mesh. Support the parts that only the medium holds.");
    for (const auto &[medium, error] : misfit.errors)
      problem->control->add_meshing_error(medium, error, Point3(misfit.place));
    return {};
  } catch (const MeshingFailure &error) {
    return too_far(share_if_unsettled, error.what());
  }
}

Remesher::Fit MediumRemesher::renew_part_way(double share, const Solved &solved, Vector &x) {
  x.sadd(share, 1 - share, anchor);
  const Proposal proposal = propose(solved, positions_in(x));
  pass_on_grips(solved.gaps, solved.positions, advances > first_advances, *proposal.mesh);
  return renew(proposal, solved, x);
}

Remesher::Fit MediumRemesher::renew(const Proposal &proposal, const Solved &solved, Vector &x) {
  const Progress::Timer timer(progress, "Rebuilding");
  std::unique_ptr<Problem> next;
  try {
    next = problem->remeshed(proposal.mesh);
  } catch (const InputError &error) {
    throw MeshingFailure(std::string("The medium cannot be meshed so that it holds all parts. ") +
                         error.what());
  }
  const RemeshingTransfer transfer(problem->system, next->system);
  if (!last_states)
    last_states = state.history.states;
  for (Vector *carried :
       {&x, &state.history.states[0], &state.history.states[1], &state.history.states[2]})
    transfer.carried(*carried).swap(*carried);
  replace(std::move(next));
  anchor.reinit(x);
  anchor = x;

  Fit fit{Fit::renewed, 0, x, 1, {}};
  std::vector<double> heights;
  for (const GapCell &cell : proposal.mesh->cells)
    heights.push_back(cell.height);
  open_gap_cells(problem->space, heights, fit.easy_guess);
  fit.stage = open_gaps(solved, proposal.misfit, x);
  return fit;
}

double MediumRemesher::open_gaps(const Solved &solved, const Misfit &misfit, Vector &x) const {
  const ContactSystem &system = problem->system;
  const bool is_first_touch =
      !system.has_slacks() && misfit.closed_gap == 0 && misfit.gap_change > 0;

  // Closed gaps start as wide as the change that is to come, so that no step is cut short.
  const double widening = misfit.closed_gap > 0 && !system.has_slacks()
                              ? std::max(1.0, misfit.gap_change / misfit.closed_gap)
                              : 1;
  double stage = is_first_touch ? system.easy_stage() : 0;
  std::vector<double> gaps;
  for (const GapCell &cell : problem->space.gaps.mesh->cells) {
    const unsigned int medium = cell.key.medium;
    const unsigned int same = solved.gaps.mesh->find(cell.key);
    double gap = std::max(cell.meshed.gap, 2 * widening * misfit.closed_gap);
    if (same != no_index && bears_load(solved.gaps.mesh->cells[same], solved.gaps.states[same])) {
      const double before =
          solved.gaps.states[same].gap * cell.height / solved.gaps.mesh->cells[same].height;
      gap = std::max(cell.meshed.gap, widening * before);
      const double stiffness =
          problem->input.model.domains[medium].tuned_moduli(solved.tuning[medium]).stiffness;
      stage = std::max(
          stage,
          system.stage_of(stiffness * std::pow(widening, system.barrier_exponent(medium)), medium));
    }
    gaps.push_back(is_first_touch || !(gap > 0) ? cell.height : std::min(gap, cell.height));
  }
  open_gap_cells(problem->space, gaps, x);
  return stage;
}

} // namespace tertium
