#include "contact/control/tuning_rules.h"

#include "contact/estimate/gap_work.h"

namespace tertium::tuning_rules {
namespace {

/// Drops come in steps of this many decades, so that roundoff does not change the choice.
constexpr double drop_step = 0.25;

/// Below this J a gap is closing, and its width goes with a root of γ.
constexpr double closing_jacobian = 0.05;

/// Below this J, roundoff in the displacements spoils the contact forces.
constexpr double least_useful_jacobian = 1e-11;

/// One round aims for this share of the tolerance, and gains this factor at the most.
constexpr double aimed_share = 0.4;
constexpr double greatest_gain = 100;

/// The regularization falls with γ once it lags by this many decades. Else its forces would be what
/// flattens the cells.
constexpr double widest_lag = 5;

/// Moduli rise again towards this share of the tolerance, if their error has room for that many
/// decades.
constexpr double recovered_share = 0.3;
constexpr double least_recovery = 0.75;
constexpr double most_recovery = 2;

/// A regularization is raised by this many decades at a time, up to this many above its first
/// value.
constexpr double firming_decades = 1.25;
constexpr double highest_firming = 2.5;

/// Until a force is known, γ aims this much lower: the loads to come may be light, and an open
/// medium softens in few iterations.
double idle_margin(double tolerance) {
  return std::clamp(0.3 / tolerance, 1.0, 300.0);
}

/// That is of no use once the regularization causes this share of what γ does.
constexpr double idle_share = 0.3;

double in_steps(double decades) {
  return drop_step * std::ceil(decades / drop_step);
}

} // namespace

bool is_within_reach(double error, double tolerance) {
  return error < aimed_share * greatest_gain * tolerance;
}

MediumTuning softened(MediumTuning tuning, const MediumTuning &limit, const Domain &medium,
                      const MediumError &error, double tolerance, double exponent) {
  const bool may_flatten = medium.chose_stiffness && error.least_jacobian > least_useful_jacobian &&
                           tuning.stiffness_drop < limit.stiffness_drop;
  const double idle =
      error.from_chosen_regularization > idle_share * error.from_stiffness
          ? 0
          : idle_margin(tolerance) * error.idle_motion * ratio(error.from_stiffness, error.total);
  const double of_stiffness = may_flatten ? std::max(error.from_stiffness, idle) : 0;
  const double of_regularization =
      tuning.regularization_drop < limit.regularization_drop ? error.from_chosen_regularization : 0;
  if (of_stiffness + of_regularization <= tolerance || error.is_torn_off)
    return tuning;

  const auto decades = [&](double part, double largest, double power) {
    const double aim = std::max(aimed_share * tolerance, largest / greatest_gain);
    return part > aim ? in_steps(power * std::log10(part / aim)) : 0;
  };
  const bool is_closed = error.is_touching && error.least_jacobian < closing_jacobian;
  const double largest = std::max(may_flatten ? error.from_stiffness : 0, of_regularization);
  tuning.stiffness_drop =
      std::min(std::max(limit.stiffness_drop, tuning.stiffness_drop),
               tuning.stiffness_drop + decades(of_stiffness, std::max(largest, of_stiffness),
                                               is_closed ? exponent : 1));

  // The regularization keeps the cells in shape, so it stays high until the contact force is known.
  const double wanted = tuning.regularization_drop +
                        decades(of_regularization, is_closed ? of_regularization : largest, 1);
  tuning.regularization_drop = std::max(
      tuning.regularization_drop,
      std::min(limit.regularization_drop, std::max(wanted, tuning.stiffness_drop - widest_lag)));
  return tuning;
}

MediumTuning recovered(MediumTuning tuning, const MediumError &error, double tolerance,
                       double exponent) {
  const auto raised = [&](double drop, double part, double power) {
    const double room = std::log10(recovered_share * tolerance / part);
    return drop > 0 && room > least_recovery
               ? std::max(0.0, drop + in_steps(-power * std::min(room, most_recovery)))
               : drop;
  };
  if (error.is_touching)
    tuning.stiffness_drop = raised(tuning.stiffness_drop, error.from_stiffness, exponent);
  tuning.regularization_drop =
      std::clamp(tuning.stiffness_drop - widest_lag,
                 raised(tuning.regularization_drop, error.from_chosen_regularization, 1),
                 tuning.regularization_drop);
  return tuning;
}

MediumTuning with_stiffness(MediumTuning tuning, const Domain &medium, double stiffness) {
  const double drop = std::max(0.0, std::log10(medium.moduli.stiffness / stiffness));
  if (std::abs(drop - tuning.stiffness_drop) > least_recovery)
    tuning.stiffness_drop = in_steps(drop);
  return tuning;
}

MediumTuning firmed(MediumTuning tuning, const Domain &medium) {
  if (medium.is_medium() && medium.chose_regularization() &&
      tuning.regularization_drop > -highest_firming)
    tuning.regularization_drop =
        std::max(-highest_firming, tuning.regularization_drop - firming_decades);
  return tuning;
}

} // namespace tertium::tuning_rules
