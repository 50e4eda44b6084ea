#include "contact/drawn/barrier.h"

#include "terms/discrete_system.h"

#include <algorithm>

namespace tertium {
namespace {

// The regularization of the easy stage, over the softest solid's Young's modulus.
constexpr double easy_coupling = 4e-2;
constexpr double easy_gradient = 4e-4;

/// Of the decades by which a chosen γ has fallen further than the regularization, this share comes
/// last. More lets a narrow medium swing aside.
constexpr double lead_share = 0.5;

/// A point that the linear model would put in tension keeps this share of its force.
constexpr double kept_force = 0.1;

/// The bounds of the force that is expected of a point, over its present one. A lower one lets the
/// point overshoot, and a higher one freezes a contact that should open.
constexpr double least_force = 0.03;
constexpr double greatest_force = 100;

/// Within this of 1, a weight changes the error estimate by less than it reports.
constexpr double harmless_weight = 1e-3;

/// A medium that buckles needs more damping, and for longer.
constexpr Damping usual_damping{0.3, 4};
constexpr Damping damping_when_buckled{1, 2};

double raised(double value, double easy, double share) {
  return value > 0 && value < easy ? value * std::pow(easy / value, share) : value;
}

/// How much of a point's force comes from the barrier: none while the gap is wide.
double barrier_share(double jacobian) {
  return std::clamp(-std::log10(jacobian), 0.0, 1.0);
}

} // namespace

double easy_stage_of(const Model &model, const Tuning &tuning) {
  double stage = 0;
  for (std::size_t index = 0; index < tuning.size() && model.mechanical; ++index)
    if (const Domain &domain = model.domains[index]; domain.is_medium() && !domain.is_meshed)
      stage = std::max(stage, std::log10(easy_stiffness * model.softest_modulus /
                                         domain.tuned_moduli(tuning[index]).stiffness));
  return stage;
}

Barrier::Barrier(const Model &model, Medium &medium)
    : medium(medium), softest_modulus(model.softest_modulus), own(medium.present) {}

void Barrier::plan_stages(const MediumTuning &tuning, double easy_stage) {
  own = medium.domain.tuned_moduli(tuning);
  top_stage = easy_stage;
  const double lag = tuning.stiffness_drop - std::max(0.0, tuning.regularization_drop);
  lead = medium.domain.chose_stiffness ? lead_share * std::max(0.0, lag) : 0;
}

MediumModuli Barrier::moduli_at(double stage) const {
  if (stage <= 0 || top_stage == 0)
    return own;
  const double share = std::max(0.0, stage - lead) / (top_stage - lead);
  return {raised(own.stiffness, easy_stiffness * softest_modulus, stage / top_stage),
          {raised(own.regularization.coupling, easy_coupling * softest_modulus, share),
           raised(own.regularization.gradient, easy_gradient * softest_modulus, share),
           own.regularization.length}};
}

double Barrier::stage_of(double stiffness) const {
  const double range = std::log(easy_stiffness * softest_modulus / own.stiffness);
  return stiffness > own.stiffness && range > 0
             ? top_stage * std::log(stiffness / own.stiffness) / range
             : 0;
}

void Barrier::relax(const Relaxation &relaxation) {
  has_buckled = has_buckled || relaxation.shift > 0;
  const double before = std::exchange(medium.present, moduli_at(relaxation.stage)).stiffness;

  // The contact force stays when the barrier drops.
  if (before != medium.present.stiffness)
    for (Outlook &point : points)
      expect_force(point,
                   point.force * std::pow(before / medium.present.stiffness, point.barrier_share));
}

void Barrier::expect_force(Outlook &point, double force) const {
  constexpr double secant_limit = 1e-6;
  point.force = force;
  point.jacobian = std::pow(force, -1 / medium.exponent);
  point.tangent_weight = std::abs(force - 1) > secant_limit
                             ? (force - 1) / (medium.exponent * (1 - point.jacobian))
                             : force;
}

void Barrier::reset(std::size_t n_points) {
  has_buckled = false;
  points.assign(n_points, {});
}

bool Barrier::is_weighted() const {
  return std::any_of(points.begin(), points.end(), [](const Outlook &point) {
    return point.damping > 0 || std::abs(point.tangent_weight - 1) > harmless_weight;
  });
}

void Barrier::drop_weights() {
  for (Outlook &point : points)
    point = {1, 1, point.barrier_share};
}

void Barrier::steer(std::size_t point, PointConditions &conditions) const {
  AssertIndexRange(point, points.size());
  conditions.law_scale = medium.law_scale();
  conditions.moduli = medium.present.regularization;
  conditions.tangent_weight = points[point].tangent_weight;
  conditions.shift += points[point].damping;
}

double Barrier::follow(std::size_t index, const JacobianPath &path, double length) {
  Outlook &point = points[index];
  const double actual = std::log(path(length));
  const double surprise = actual - std::log(point.jacobian);
  const Damping &rule = has_buckled ? damping_when_buckled : usual_damping;
  point.damping = rule.after_step(point.damping, path.falls_below(kept_share(index)));

  // The point heads for the force that the linear model predicts for the whole step. That keeps the
  // tangent right where J is still far from its final value.
  const double full_step = 1 - medium.exponent * point.tangent_weight * path.coefficients[0];
  const double predicted = point.force + std::max(1.0, length) * (full_step - point.force);
  const double force =
      std::max(predicted, kept_force * point.force) * std::pow(path(length), medium.exponent);
  point.barrier_share = barrier_share(path.jacobian * path(length));
  expect_force(point,
               std::pow(std::clamp(force, least_force, greatest_force), point.barrier_share));
  return std::min(std::abs(actual), std::abs(surprise));
}

std::vector<double> Barrier::dampings() const {
  std::vector<double> all;
  for (const Outlook &point : points)
    all.push_back(point.damping);
  return all;
}

void Barrier::set_dampings(const std::vector<double> &dampings) {
  for (std::size_t index = 0; index < dampings.size(); ++index)
    points[index].damping = dampings[index];
}

} // namespace tertium
