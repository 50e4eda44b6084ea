#include "simulation/medium_control.h"

#include "base/text.h"
#include "output/medium_surface.h"
#include "output/state_scales.h"
#include "simulation/medium_verdict.h"
#include "simulation/tuning_rules.h"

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
constexpr double substep_slack = 3;

/// The shifted iterations that show the medium to buckle: at first, and once it has been raised.
constexpr unsigned int first_patience = 25;
constexpr unsigned int later_patience = 150;

/// Below this J, an error that grows as γ falls will not come down again.
constexpr double stalling_jacobian = 1e-6;

// In one substep.
constexpr unsigned int most_firmings = 3;
constexpr unsigned int most_rounds = 40;

/// The decades by which γ rises after a failed substep, and a limit eases after a reported one.
constexpr double retreat_decades = 2;
constexpr double limit_easing = 0.5;

} // namespace

void MediumControlKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Contact tolerance", model.contact_tolerance,
                    "The relative error that a medium with chosen moduli may cause.",
                    dealii::Patterns::Double(1e-8, 1));
}

MediumControl::MediumControl(ContactSystem &system, LinearSolver &solver, const Bodies &solids,
                             Progress &progress, TuningHistory &history)
    : system(system), model(system.space.model), solver(solver), solids(solids), progress(progress),
      history(history) {
  last.media.resize(model.domains.size());
  history.limits.resize(model.domains.size(), tuning_rules::no_limit);
}

double MediumControl::Trial::error() const {
  double largest = 0;
  for (const MediumError &medium : assessment.media)
    largest = std::max(largest, medium.total);
  return largest;
}

std::size_t MediumControl::Trial::n_touching() const {
  return std::count_if(assessment.media.begin(), assessment.media.end(),
                       [](const MediumError &medium) { return medium.is_touching; });
}

void MediumControl::stop_stalled(const Trial &before, const Trial &softer) {
  for (std::size_t index = 0; index < limits.size(); ++index)
    if (const MediumError &earlier = before.assessment.media[index],
        &now = softer.assessment.media[index];
        now.least_jacobian < stalling_jacobian && now.total < serious_error &&
        now.from_stiffness > earlier.from_stiffness &&
        now.from_stiffness > now.from_chosen_regularization &&
        softer.tuning[index].stiffness_drop > before.tuning[index].stiffness_drop)
      limits[index].stiffness_drop = softer.tuning[index].stiffness_drop;
}

template <typename Change>
Tuning MediumControl::changed(const Change &change) const {
  Tuning tuning = system.tuning();
  for (unsigned int index = 0; index < tuning.size(); ++index)
    if (model.domains[index].is_medium())
      tuning[index] = change(tuning[index], index);
  return tuning;
}

bool MediumControl::has_chosen_moduli() const {
  return model.mechanical &&
         std::any_of(model.domains.begin(), model.domains.end(), [](const Domain &domain) {
           return domain.is_medium() && (domain.chose_stiffness || domain.chose_regularization());
         });
}

Accuracy MediumControl::begin(bool is_first_substep) {
  if (!std::exchange(has_begun, true)) {
    system.retune(history.next);
    limits = history.limits;
    firmings = 0;
  }
  if (!has_chosen_moduli())
    return Accuracy::full;
  return is_first_substep     ? Accuracy::rough
         : model.has_memory() ? Accuracy::full
                              : Accuracy::adaptive;
}

bool MediumControl::has_loose_part() const {
  return std::any_of(solids.all.begin(), solids.all.end(),
                     [](const Bodies::Body &body) { return !body.free_motions.empty(); });
}

bool MediumControl::starts_easy() const {
  // With slacks, only a part that the medium alone holds needs it to be stiff.
  return !system.has_slacks() || has_loose_part();
}

unsigned int MediumControl::patience() const {
  for (std::size_t index = 0; index < model.domains.size() && firmings < most_firmings; ++index)
    if (const MediumTuning &tuning = system.tuning()[index];
        tuning_rules::firmed(tuning, model.domains[index]) != tuning)
      return tuning.regularization_drop >= 0 ? first_patience : later_patience;
  return std::numeric_limits<unsigned int>::max();
}

void MediumControl::stabilize() {
  Tuning tuning =
      changed([](const MediumTuning &own, unsigned int) { return tuning_rules::unflattened(own); });
  if (tuning == system.tuning()) {
    tuning = changed([&](const MediumTuning &own, unsigned int medium) {
      return tuning_rules::firmed(own, model.domains[medium]);
    });
    ++firmings;
    progress.notice("The medium buckles, so this step goes on with a stiffer regularization.");
  }
  system.retune(tuning);
}

void MediumControl::retreat() {
  system.retune(changed([](MediumTuning own, unsigned int) {
    own.stiffness_drop = std::max(0.0, own.stiffness_drop - retreat_decades);
    return own;
  }));
}

MediumControl::Trial MediumControl::assess(const Substep &substep) {
  const Progress::Timer timer(progress, "Error estimate");
  Trial trial{system.tuning(), substep.candidate,
              assess_media(system, solver, solids, substep.candidate, history.peak_force,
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

bool MediumControl::guard_against_overlap(const Trial &trial) {
  std::size_t n_rules = 0;
  for (const auto &element : system.space.elements)
    n_rules = std::max(n_rules, element->lobatto.size());
  const bool may_firm = firmings < most_firmings;
  const Tuning guarded = changed([&](MediumTuning own, unsigned int medium) {
    const Domain &domain = model.domains[medium];
    const double overlap = trial.assessment.media[medium].from_overlap;
    if (domain.lobatto && own.subdivisions + 1 < n_rules &&
        overlap > (domain.chose_stiffness ? model.contact_tolerance : serious_error))
      ++own.subdivisions;
    if (overlap > serious_error && may_firm) {
      own = tuning_rules::firmed(own, domain);
      limits[medium].regularization_drop = own.regularization_drop;
      ++firmings;
    }
    return own;
  });
  system.retune(guarded);
  return guarded != trial.tuning;
}

bool MediumControl::start_over_firmer(const Trial &best) {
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

void MediumControl::back_off(const Trial &solved, const Tuning &failed) {
  // Half the drop is tried next. Where γ alone fell in contact, β is raised first.
  system.retune(changed([&](const MediumTuning &, unsigned int medium) {
    const MediumTuning &before = solved.tuning[medium];
    const auto halve = [&](double MediumTuning::*drop) {
      limits[medium].*drop = before.*drop + std::floor(failed[medium].*drop - before.*drop) / 2;
    };
    if (failed[medium] == before)
      return before;
    if (failed[medium].regularization_drop > before.regularization_drop) {
      halve(&MediumTuning::regularization_drop);
      return before;
    }
    const MediumTuning firmer = tuning_rules::firmed(before, model.domains[medium]);
    if (firmer == before || firmings >= most_firmings ||
        !solved.assessment.media[medium].is_touching) {
      halve(&MediumTuning::stiffness_drop);
      return before;
    }
    ++firmings;
    limits[medium].regularization_drop = firmer.regularization_drop;
    return firmer;
  }));
}

bool MediumControl::soften(Substep &substep, const Trial &trial, const Tuning &softer) {
  system.retune(softer);
  double stage = 0;
  for (unsigned int index = 0; index < softer.size(); ++index)
    if (const Domain &domain = model.domains[index]; domain.is_medium())
      stage = std::max(stage,
                       system.stage_of(domain.tuned_moduli(trial.tuning[index]).stiffness, index));
  const bool is_serious =
      trial.error() > std::min(serious_error, bearable_excess * model.contact_tolerance);
  const bool is_last = tuning_rules::is_within_reach(trial.error(), model.contact_tolerance);
  if (substep.from_candidate(stage, is_last ? Accuracy::adaptive : Accuracy::rough,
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

std::optional<MediumControl::Trial> MediumControl::search(Substep &substep) {
  const double tolerance = model.contact_tolerance * (substep.is_reported ? 1 : substep_slack);
  Trial trial = assess(substep);
  Trial best = trial;
  bool has_started_over = false;
  if (trial.error() > serious_error)
    limits.assign(limits.size(), tuning_rules::no_limit);
  for (unsigned int round = 0; round < most_rounds; ++round) {
    const Tuning softer = changed([&](const MediumTuning &own, unsigned int medium) {
      return tuning_rules::softened(own, limits[medium], model.domains[medium],
                                    trial.assessment.media[medium], tolerance,
                                    system.barrier_exponent(medium));
    });
    const bool is_final = softer == trial.tuning && substep.reached == Accuracy::full;
    bool is_solved = false;
    if (guard_against_overlap(trial) ||
        (is_final && best.error() > tolerance && !std::exchange(has_started_over, true) &&
         start_over_firmer(best)))
      is_solved = substep.from_easy_stage(Accuracy::rough);
    else if (softer != trial.tuning)
      is_solved = soften(substep, trial, softer);
    else if (substep.reached != Accuracy::full) {
      is_solved = substep.from_candidate(0, Accuracy::full);
      if (is_solved && !is_judged && trial.error() <= tolerance)
        return trial; // The rough estimate serves where no row shows it.
    } else if (trial.error() <= std::max(tolerance, 2 * best.error()))
      return trial;
    if (!is_solved)
      break;

    const Trial before = std::exchange(trial, assess(substep));
    const bool is_softer = trial.tuning == softer && softer != before.tuning;
    if (is_softer)
      stop_stalled(before, trial);

    // A light contact shows only once the medium is soft, and the estimate before that was too low.
    // So does a part that slips away, where friction cannot hold it.
    const bool slips_away = is_softer && model.has_friction() && best.error() > serious_error;
    if (trial.error() < best.error() || slips_away ||
        (is_softer && !has_started_over && trial.n_touching() > best.n_touching()))
      best = trial;
  }

  system.retune(best.tuning);
  substep.return_to(best.solution);
  if (!substep.from_candidate(0, Accuracy::full))
    return std::nullopt;
  return assess(substep);
}

void MediumControl::commit(const Tuning &next) {
  history.present = system.tuning();
  history.next = next;
  history.limits = limits;
  has_begun = false;
}

bool MediumControl::has_passed_through(const Substep &substep) const {
  const double motion = largest_motion(system, solids, substep.candidate);
  const WithGhosts state(substep.candidate);
  for (unsigned int index = 0; index < model.domains.size(); ++index)
    if (model.domains[index].is_medium() && !model.domains[index].is_meshed &&
        MediumSurface(system, state.values(), index).overlap.is_passage(motion))
      return true;
  return false;
}

bool MediumControl::has_leapt(Substep &substep) const {
  const double motion = largest_motion(system, solids, substep.candidate);
  const WithGhosts earlier(substep.start);
  const WithGhosts state(substep.candidate);
  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    const Domain &domain = model.domains[index];
    if (!domain.is_medium() || domain.is_meshed)
      continue;
    const Overlap leap =
        find_leap(system.space, system.conditions, index, earlier.values(), state.values());
    if (leap.is_passage(motion)) {
      substep.last_failure = "Third medium " + in_quotes(domain.name) +
                             " lets the parts pass each other. " +
                             explain_overlap(model, domain, leap);
      return true;
    }
  }
  return false;
}

double MediumControl::path_error(const Substep &substep) {
  if (!model.has_friction())
    return 0;
  std::vector<double> widenings(model.domains.size(), 1);
  for (unsigned int index = 0; index < history.present.size(); ++index)
    if (const Domain &domain = model.domains[index]; domain.is_medium()) {
      const double rise =
          system.moduli(index).stiffness / domain.tuned_moduli(history.present[index]).stiffness;
      widenings[index] = std::pow(std::max(1.0, rise), 1 / system.barrier_exponent(index));
    }
  return system.friction.path_error(measure_scales(system, solids, substep.candidate).elastic_work,
                                    has_loose_part(), widenings);
}

bool MediumControl::settle(Substep &substep) {
  const bool has_media = model.mechanical && model.domains.back().is_medium();
  is_judged = has_media && (substep.is_reported || has_passed_through(substep));
  settled.reset();
  if (!is_judged && !(model.has_memory() && has_chosen_moduli()))
    return substep.reached == Accuracy::full || substep.from_candidate(0, Accuracy::full);
  if (const std::optional<Trial> trial = search(substep))
    settled = trial->assessment;
  return settled.has_value();
}

void MediumControl::add_meshing_error(unsigned int medium, double error, const Point3 &place) {
  if (!settled)
    return;
  MediumError &own = settled->media[medium];
  own.from_meshing = error;
  if (error > own.total) {
    own.total = error;
    own.place = place;
  }
}

void MediumControl::go_on_with(const Underway &earlier) {
  has_begun = earlier.has_begun;
  limits = earlier.limits;
  firmings = earlier.firmings;
}

bool MediumControl::accept(Substep &substep) {
  if (is_judged)
    refuse_unless_result(system, substep.candidate, substep.instant.time, *settled);
  if (has_leapt(substep))
    return false;
  if (!settled) {
    commit(system.tuning());
    return true;
  }
  last = *settled;
  history.peak_force = last.peak_force;
  commit(changed([&](const MediumTuning &own, unsigned int medium) {
    const double easing = substep.is_reported ? limit_easing : 0;
    limits[medium].stiffness_drop =
        std::min(tuning_rules::no_limit.stiffness_drop, limits[medium].stiffness_drop + easing);
    limits[medium].regularization_drop = std::min(tuning_rules::no_limit.regularization_drop,
                                                  limits[medium].regularization_drop + easing);
    return last.peak_force > 0 && (substep.is_reported || model.has_history())
               ? tuning_rules::recovered(own, last.media[medium], model.contact_tolerance,
                                         system.barrier_exponent(medium))
               : own;
  }));
  return true;
}

} // namespace tertium
