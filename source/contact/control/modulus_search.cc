#include "contact/control/modulus_search.h"

#include "base/text.h"
#include "contact/control/medium_verdict.h"
#include "contact/control/tuning_rules.h"
#include "contact/estimate/state_scales.h"

namespace tertium {
namespace {

using Accuracy = Newton::Accuracy;

/// An error above this is worth every effort. An overlap above it is more than the mesh's error.
constexpr double serious_error = 0.01;

/// Up to this many times the tolerance, one failed round of softening ends the search.
constexpr double bearable_excess = 5;

/// The Newton iterations that one round of softening may take, for a greater error and for such a
/// one.
constexpr unsigned int long_effort = 150;
constexpr unsigned int short_effort = 60;

/// A substep that is not reported may have this many times the tolerance. Its errors peak for a
/// moment whenever a node touches down.
constexpr double substep_allowance = 3;

/// Below this J, an error that grows as γ falls will not come down again.
constexpr double stalling_jacobian = 1e-6;

constexpr unsigned int most_rounds = 40;

/// A rough solution that is right to this share of the tolerance need not be assessed again.
constexpr double negligible_change = 0.1;

} // namespace

ModulusSearch::ModulusSearch(ContactSystem &system, LinearSolver &solver, const Bodies &solids,
                             ModulusChoice &moduli, Progress &progress, SubstepSolver &substep)
    : system(system), model(system.space.model), solver(solver), solids(solids), moduli(moduli),
      progress(progress), substep(substep) {}

double ModulusSearch::Trial::error() const {
  double largest = 0;
  for (const MediumError &medium : assessment.media)
    largest = std::max(largest, medium.total);
  return largest;
}

void ModulusSearch::stop_stalled(const Trial &before, const Trial &softer) {
  for (std::size_t index = 0; index < limits.size(); ++index)
    if (const MediumError &earlier = before.assessment.media[index],
        &now = softer.assessment.media[index];
        now.least_jacobian < stalling_jacobian && now.total < serious_error &&
        now.from_stiffness > earlier.from_stiffness &&
        now.from_stiffness > now.from_chosen_regularization &&
        softer.tuning[index].stiffness_drop > before.tuning[index].stiffness_drop)
      limits[index].stiffness_drop = softer.tuning[index].stiffness_drop;
}

ModulusSearch::Trial ModulusSearch::assess() {
  const Progress::Timer timer(progress, "Error estimate");
  Trial trial{system.tuning(), substep.save(),
              assess_media(system, solver, solids, substep.candidate, moduli.history.peak_force,
                           substep.is_reported || model.has_friction())};
  for (unsigned int index = 0; index < model.domains.size(); ++index)
    if (const MediumError &error = trial.assessment.media[index]; model.domains[index].is_medium())
      progress.detail(formatted("%s: error %.1e (Stiffness %.1e, regularization %.1e, locking "
                                "%.1e, overlap %.1e) with %s",
                                model.domains[index].name, error.total, error.from_stiffness,
                                error.from_chosen_regularization + error.from_set_regularization,
                                error.from_locking, error.from_overlap,
                                moduli_text(system.moduli(index))));
  return trial;
}

bool ModulusSearch::is_as_assessed(const Trial &trial) const {
  // A light contact may have been lost in what Newton's method had left, and a drawn medium's error
  // lies in its flattest cells.
  for (const auto &[index, medium] : system.media)
    if (!medium->domain.is_meshed || !trial.assessment.media[index].is_touching)
      return false;
  if (trial.solution.gaps.mesh != system.meshed->mesh)
    return false;
  Vector change = substep.candidate;
  change -= trial.solution.x;
  const LargestValues largest = largest_on_solids(system.space, solids, change);
  const double share = negligible_change * model.contact_tolerance;
  return largest.displacement <= share * trial.assessment.deformation &&
         largest.temperature <= share * system.temperature_range(substep.candidate);
}

bool ModulusSearch::refine_against_overlap(const Trial &trial) {
  std::size_t n_rules = 0;
  for (const auto &element : system.space.elements)
    n_rules = std::max(n_rules, element->lobatto.size());
  const Tuning finer = moduli.changed([&](MediumTuning own, unsigned int medium) {
    const Domain &domain = model.domains[medium];
    const double overlap = trial.assessment.media[medium].from_overlap;
    if (domain.lobatto && own.subdivisions + 1 < n_rules &&
        overlap > (domain.chose_stiffness ? model.contact_tolerance : serious_error))
      ++own.subdivisions;
    return own;
  });
  system.retune(finer);
  return finer != trial.tuning;
}

bool ModulusSearch::start_over_firmer(const Trial &best) {
  Tuning tuning = best.tuning;
  for (unsigned int medium = 0; medium < tuning.size(); ++medium) {
    if (best.assessment.media[medium].from_chosen_regularization <= serious_error ||
        tuning[medium].regularization_drop <= 0)
      continue;
    const MediumTuning firmer = tuning_rules::firmed(tuning[medium], model.domains[medium]);
    limits[medium].regularization_drop = firmer.regularization_drop;
    tuning[medium] = tuning_rules::firmed(firmer, model.domains[medium]);
  }
  if (tuning == best.tuning)
    return false;
  system.retune(tuning);
  return true;
}

void ModulusSearch::back_off(const Trial &solved, const Tuning &failed) {
  // Half the drop is tried next: that of β if it fell, and else that of γ.
  for (std::size_t medium = 0; medium < failed.size(); ++medium) {
    const MediumTuning &before = solved.tuning[medium];
    const auto drop = failed[medium].regularization_drop > before.regularization_drop
                          ? &MediumTuning::regularization_drop
                          : &MediumTuning::stiffness_drop;
    if (failed[medium] != before)
      limits[medium].*drop = before.*drop + std::floor(failed[medium].*drop - before.*drop) / 2;
  }
  system.retune(solved.tuning);
}

bool ModulusSearch::soften(const Trial &trial, const Tuning &softer) {
  system.retune(softer);
  const bool is_serious =
      trial.error() > std::min(serious_error, bearable_excess * model.contact_tolerance);
  const bool is_last = tuning_rules::is_within_reach(trial.error(), model.contact_tolerance);
  if (substep.from_candidate(system.stage_of(trial.tuning),
                             is_last ? Accuracy::adaptive : Accuracy::rough,
                             is_serious ? long_effort : short_effort))
    return true;
  if (is_serious) {
    back_off(trial, softer);
  } else {
    limits = trial.tuning;
    system.retune(trial.tuning);
  }
  substep.return_to(trial.solution);
  return substep.from_candidate(0, is_serious ? Accuracy::rough : Accuracy::full);
}

std::optional<Assessment> ModulusSearch::run(bool is_judged) {
  // With inertia a change of the moduli is a jolt, which must not come with each reported state.
  const double tolerance =
      model.contact_tolerance * (substep.is_reported || model.has_inertia ? 1 : substep_allowance);
  Trial trial = assess();
  Trial best = trial;
  bool has_started_over = false;
  if (trial.error() > serious_error)
    limits.assign(limits.size(), tuning_rules::no_limit);
  for (unsigned int round = 0; round < most_rounds; ++round) {
    const Tuning softer = moduli.changed([&](const MediumTuning &own, unsigned int medium) {
      return tuning_rules::softened(own, limits[medium], model.domains[medium],
                                    trial.assessment.media[medium], tolerance,
                                    system.medium(medium).exponent);
    });
    const bool is_final = softer == trial.tuning && substep.reached == Accuracy::full;
    bool is_solved = false;
    if (refine_against_overlap(trial) ||
        (is_final && best.error() > tolerance && !std::exchange(has_started_over, true) &&
         start_over_firmer(best)))
      is_solved = substep.from_easy_stage(Accuracy::rough);
    else if (softer != trial.tuning)
      is_solved = soften(trial, softer);
    else if (substep.reached != Accuracy::full) {
      is_solved = substep.from_candidate(0, Accuracy::full);
      if (is_solved && trial.error() <= tolerance && (!is_judged || is_as_assessed(trial)))
        return trial.assessment;
    } else if (trial.error() <= std::max(tolerance, 2 * best.error()))
      return trial.assessment;
    if (!is_solved)
      break;

    const Trial before = std::exchange(trial, assess());
    const bool is_softer = trial.tuning == softer && softer != before.tuning;
    if (is_softer)
      stop_stalled(before, trial);

    // A light contact shows only once the medium is soft, and the estimate before that was too low.
    // So does a part that slips away, where friction cannot hold it.
    const bool slips_away = is_softer && model.has_friction() && best.error() > serious_error;
    if (trial.error() < best.error() || slips_away ||
        (is_softer && !has_started_over &&
         trial.assessment.n_touching() > best.assessment.n_touching()))
      best = trial;
  }

  system.retune(best.tuning);
  substep.return_to(best.solution);
  if (!substep.from_candidate(0, Accuracy::full))
    return std::nullopt;
  return assess().assessment;
}

} // namespace tertium
