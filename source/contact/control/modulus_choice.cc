#include "contact/control/modulus_choice.h"

#include "base/parallel/collective.h"
#include "contact/control/suited_stiffness.h"
#include "contact/control/tuning_rules.h"

namespace tertium {
namespace {

/// The shifted iterations that show the medium to buckle.
constexpr unsigned int buckling_iterations = 25;

/// The decades by which γ rises after a failed substep, and a limit eases after a reported one.
constexpr double retreat_decades = 2;
constexpr double limit_easing = 0.5;

/// While the force changes by less than this share, the elastic work is taken to go with its
/// square.
constexpr double kept_work_range = 0.2;

} // namespace

void ContactKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Contact tolerance", model.contact_tolerance,
                    "The relative error that a medium with chosen moduli may cause.",
                    dealii::Patterns::Double(1e-8, 1));
  prm.add_parameter(
      "Allow overlap", model.allows_overlap,
      "Whether solids may pass through each other where no medium joins them, with a warning.");
}

ModulusChoice::ModulusChoice(ContactSystem &system, Progress &progress, TuningHistory &history)
    : history(history), system(system), model(system.space.model), progress(progress) {
  history.limits.resize(model.domains.size(), tuning_rules::no_limit);
}

bool ModulusChoice::has_chosen_moduli() const {
  return model.mechanical &&
         std::any_of(model.domains.begin(), model.domains.end(), [](const Domain &domain) {
           return domain.is_medium() && (domain.chose_stiffness || domain.chose_regularization());
         });
}

void ModulusChoice::begin() {
  if (std::exchange(has_begun, true))
    return;
  system.retune(history.next);
  limits = history.limits;
}

void ModulusChoice::follow_pressures(const Vector &x, Trail &trail) {
  if (!system.meshed || !has_chosen_moduli() || history.peak_force > 0)
    return;
  double force = 0;
  for (const GapCellState &state : system.meshed->solved().states)
    force += state.force;
  sum_over_ranks(system.space.communicator, force);
  if (std::abs(force - trail.force) > kept_work_range * trail.force) {
    trail.force = std::abs(force);
    trail.work = system.stresses.measure(x).elastic_work;
  }
  const double work = trail.force > 0 ? trail.work * std::pow(force / trail.force, 2) : 0;

  Tuning tuning = system.tuning();
  for (const MeshedMedium &medium : system.meshed->all)
    if (const std::optional<double> suited =
            medium.domain.chose_stiffness ? suited_stiffness(medium, x, work) : std::nullopt)
      tuning[medium.index] =
          tuning_rules::with_stiffness(tuning[medium.index], medium.domain, *suited);

  // Beside a support the pressure follows the stiffness, so the two could chase each other.
  if (tuning != system.tuning() &&
      std::find(trail.tried.begin(), trail.tried.end(), tuning) == trail.tried.end()) {
    trail.tried.push_back(tuning);
    system.retune(tuning);
  }
}

unsigned int ModulusChoice::patience() const {
  for (std::size_t index = 0; index < model.domains.size(); ++index)
    if (const MediumTuning &tuning = system.tuning()[index];
        tuning_rules::firmed(tuning, model.domains[index]) != tuning)
      return buckling_iterations;
  return std::numeric_limits<unsigned int>::max();
}

void ModulusChoice::stabilize() {
  system.retune(changed([&](const MediumTuning &own, unsigned int medium) {
    return tuning_rules::firmed(own, model.domains[medium]);
  }));
  progress.notice("The medium buckles, so this step goes on with a stiffer regularization.");
}

void ModulusChoice::retreat() {
  system.retune(changed([](MediumTuning own, unsigned int) {
    own.stiffness_drop = std::max(0.0, own.stiffness_drop - retreat_decades);
    return own;
  }));
}

void ModulusChoice::commit(const std::optional<Assessment> &assessment, bool is_reported) {
  has_begun = false;
  history.present = history.next = system.tuning();
  history.limits = limits;
  if (!assessment)
    return;
  history.peak_force = assessment->peak_force;

  // A stiffer medium would set masses in motion.
  if (history.peak_force > 0 && (is_reported || model.has_history()) && !model.has_inertia)
    history.next = changed([&](const MediumTuning &own, unsigned int medium) {
      return tuning_rules::recovered(own, assessment->media[medium], model.contact_tolerance,
                                     system.medium(medium).exponent);
    });
  if (is_reported)
    for (const auto &entry : system.media)
      for (const auto drop : {&MediumTuning::stiffness_drop, &MediumTuning::regularization_drop}) {
        double &limit = history.limits[entry.first].*drop;
        limit = std::min(tuning_rules::no_limit.*drop, limit + limit_easing);
      }
}

} // namespace tertium
