#include "discretization/barrier.h"

#include <algorithm>

namespace tertium {
namespace {

// The moduli of the easy stage, over the softest solid's Young's modulus. With them a gap closes to
// a few per cent of its width, so Newton's method takes the whole load in a few full steps.
constexpr double easy_stiffness = 4e-3;
constexpr double easy_coupling = 4e-2;
constexpr double easy_gradient = 4e-4;

/// Of the decades by which a chosen γ has fallen further than the regularization, this share comes
/// last. More lets a narrow medium swing aside.
constexpr double lead_share = 0.5;

/// In one step, each point keeps at least this share of its J, or of the lower one that it is
/// heading for. With less, the next tangent is far too stiff there; with more, steps come out
/// short.
constexpr double kept_jacobian = 0.3;

/// The safe length is found to this share, so that it does not depend on the order of the cells.
constexpr double length_resolution = 1e-9;

/// A point that the linear model would put in tension keeps this share of its force.
constexpr double kept_force = 0.1;

/// The bounds of the force that is expected of a point, over its present one. A lower one lets the
/// point overshoot, and a higher one freezes a contact that should open.
constexpr double least_force = 0.03;
constexpr double greatest_force = 100;

/// Within this of 1, a weight changes the error estimate by less than it reports.
constexpr double harmless_weight = 1e-3;

/// A point that held a step back is damped, so that a few cells cannot stall all the others. The
/// damping grows while it does so, and decays afterwards.
struct Damping {
  double after_step(double before, bool held_back) const {
    // Below this it is dropped, so that convergence turns quadratic.
    constexpr double negligible = 0.01;
    const double next = held_back ? std::max(first, growth * before) : before / decay;
    return next < negligible ? 0 : next;
  }

  double first, growth, decay;
};
constexpr Damping usual_damping{0.3, 2, 4};

/// A medium that buckles needs more of it, and for longer.
constexpr Damping damping_when_buckled{1, 2, 2};

/// So does a cell of a solid that is crushed, as at the edge of a punch.
constexpr Damping damping_of_solids{1, 2, 4};

double raised(double value, double easy, double share) {
  return value > 0 && value < easy ? value * std::pow(easy / value, share) : value;
}

/// How much of a point's force comes from the barrier: none while the gap is wide.
double barrier_share(double jacobian) {
  return std::clamp(-std::log10(jacobian), 0.0, 1.0);
}

} // namespace

Barrier::Barrier(const Space &space, const QuadraturePoints &points)
    : space(space), points(points), kernel(space), bound(space, points) {
  present.domains.resize(space.model.domains.size());
  reset();
  for (const Domain &domain : space.model.domains)
    exponents.push_back(domain.is_medium() ? barrier_exponent(*domain.material.law,
                                                              domain.material.reference_temperature)
                                           : 1);
  plan_stages(Tuning(space.model.domains.size()));
  relax({});
}

void Barrier::plan_stages(const Tuning &tuning) {
  const Model &model = space.model;
  top_stage = 0;
  stages.assign(model.domains.size(), {});
  for (std::size_t index = 0; index < stages.size(); ++index) {
    const Domain &domain = model.domains[index];
    if (!domain.is_medium())
      continue;
    const MediumModuli own = domain.tuned_moduli(tuning[index]);
    const double lag =
        tuning[index].stiffness_drop - std::max(0.0, tuning[index].regularization_drop);
    stages[index] = {own, domain.chose_stiffness ? lead_share * std::max(0.0, lag) : 0};
    if (model.mechanical)
      top_stage =
          std::max(top_stage, std::log10(easy_stiffness * model.softest_modulus / own.stiffness));
  }
}

MediumModuli Barrier::moduli_at(double stage, unsigned int medium) const {
  const auto &[own, lead] = stages[medium];
  if (stage <= 0)
    return own;
  const double modulus = space.model.softest_modulus;
  const double share = std::max(0.0, stage - lead) / (top_stage - lead);
  return {raised(own.stiffness, easy_stiffness * modulus, stage / top_stage),
          {raised(own.regularization.coupling, easy_coupling * modulus, share),
           raised(own.regularization.gradient, easy_gradient * modulus, share),
           own.regularization.length}};
}

std::vector<double> Barrier::law_scales(double stage) const {
  std::vector<double> scales;
  for (const Domain &domain : space.model.domains)
    scales.push_back(domain.is_medium()
                         ? moduli_at(stage, scales.size()).stiffness / domain.material.moduli.shear
                         : 1);
  return scales;
}

double Barrier::stage_of(double stiffness, unsigned int medium) const {
  const double own = stages[medium].own.stiffness;
  const double range = std::log(easy_stiffness * space.model.softest_modulus / own);
  return stiffness > own && range > 0 ? top_stage * std::log(stiffness / own) / range : 0;
}

void Barrier::relax(const Relaxation &relaxation) {
  const Model &model = space.model;
  has_buckled = has_buckled || relaxation.shift > 0;
  present.shift = relaxation.shift;
  present.least_stress =
      easy_stiffness * model.softest_modulus * std::pow(10, relaxation.stage - top_stage);
  std::vector<double> drops(model.domains.size(), 1);
  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    const Domain &domain = model.domains[index];
    if (!domain.is_medium())
      continue;
    const MediumModuli moduli = moduli_at(relaxation.stage, index);
    const double scale = moduli.stiffness / domain.material.moduli.shear;
    drops[index] = present.domains[index].law_scale / scale;
    present.domains[index] = {scale, moduli.regularization};
  }

  // The contact force stays when the barrier drops.
  for (unsigned int index = 0; index < space.cells.size(); ++index)
    if (const Cell &cell = space.cells[index]; drops[cell.domain] != 1)
      for (unsigned int q = 0; q < points.rule(cell).size(); ++q) {
        const std::size_t point = points.first_medium_point(index) + q;
        const Outlook &outlook = outlooks[point];
        expect_force(point, outlook.force * std::pow(drops[cell.domain], outlook.barrier_share),
                     exponents[cell.domain]);
      }
}

void Barrier::expect_force(std::size_t point, double force, double exponent) {
  constexpr double secant_limit = 1e-6;
  Outlook &outlook = outlooks[point];
  outlook.force = force;
  outlook.jacobian = std::pow(force, -1 / exponent);
  present.points[point].tangent_weight = std::abs(force - 1) > secant_limit
                                             ? (force - 1) / (exponent * (1 - outlook.jacobian))
                                             : force;
}

double Barrier::kept_share(std::size_t point) const {
  return kept_jacobian * std::min(1.0, outlooks[point].jacobian);
}

void Barrier::reset() {
  has_buckled = false;
  reset_points();
}

void Barrier::reset_points() {
  present.points.assign(points.n_medium_points(), {});
  present.solid_dampings.assign(space.cells.size(), 0);
  outlooks.assign(points.n_medium_points(), {});
}

bool Barrier::drop_weights() {
  const bool was_weighted =
      std::any_of(present.points.begin(), present.points.end(),
                  [](const auto &point) {
                    return point.damping > 0 ||
                           std::abs(point.tangent_weight - 1) > harmless_weight;
                  }) ||
      std::any_of(present.solid_dampings.begin(), present.solid_dampings.end(),
                  [](double damping) { return damping > 0; });
  if (dealii::Utilities::MPI::max(was_weighted ? 1 : 0, space.communicator) == 0)
    return false;
  present.points.assign(points.n_medium_points(), {});
  present.solid_dampings.assign(space.cells.size(), 0);
  for (Outlook &outlook : outlooks)
    outlook.force = outlook.jacobian = 1;
  return true;
}

const std::vector<Barrier::Cubic> &Barrier::jacobians_along(unsigned int cell, const double *state,
                                                            const double *step) {
  const ShapeTable &rule = points.rule(space.cells[cell]);
  kernel.reinit(space.cells[cell], rule, points.geometry(cell), false);
  const unsigned int n_points = rule.size();
  gradients.resize(n_points);
  cubics.resize(n_points);
  kernel.interpolate(state);
  for (unsigned int q = 0; q < n_points; ++q)
    gradients[q] = identity_matrix() + kernel.displacement_gradient(q);
  kernel.interpolate(step);
  for (unsigned int q = 0; q < n_points; ++q) {
    const Matrix3 &F = gradients[q];
    const Matrix3 change = kernel.displacement_gradient(q);
    const double J = determinant(F);
    cubics[q] = {J,
                 {scalar_product(cofactor_of(F), change) / J,
                  scalar_product(cofactor_of(change), F) / J, determinant(change) / J}};
  }
  return cubics;
}

void Barrier::focus_on(std::vector<bool> cells) {
  // What held back a whole step will do so again, however calm the cells are by themselves.
  present.focus = std::move(cells);
  for (std::size_t point = 0; point < outer_dampings.size(); ++point)
    present.points[point].damping = outer_dampings[point];
  outer_dampings.clear();
  for (std::size_t point = 0; point < present.points.size() && !present.focus.empty(); ++point)
    outer_dampings.push_back(present.points[point].damping);
}

std::vector<double> Barrier::distortions(const double *state, const double *step) {
  std::vector<double> largest(space.cells.size());
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (!space.model.domains[cell.domain].is_medium() || cell.is_meshed())
      continue;
    const std::vector<Cubic> &ratios = jacobians_along(index, state, step);
    for (unsigned int q = 0; q < ratios.size(); ++q)
      largest[index] = std::max({largest[index], std::abs(ratios[q](1) - 1),
                                 kernel.displacement_gradient(q).norm() / gradients[q].norm()});
  }
  return largest;
}

double Barrier::safe_length(const double *state, const double *step, bool with_meshed) {
  double length = 1;
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (!cell.owned || present.skips(index) || (!with_meshed && cell.is_meshed()) ||
        bound.keeps_volume(index, state, step, kept_jacobian))
      continue;
    const bool is_medium = space.model.domains[cell.domain].is_medium();
    std::size_t point = points.first_medium_point(index);
    for (const Cubic &ratio : jacobians_along(index, state, step)) {
      const double kept = is_medium ? kept_share(point++) : kept_jacobian;

      // The cubic may dip and recover, so its turning points count as well as its end.
      const auto [a, b, c] = ratio.coefficients;
      if (std::abs(a) + std::abs(b) + std::abs(c) < 1 - kept)
        continue;
      const double root = -(b + std::copysign(std::sqrt(b * b - 3 * a * c), b));
      double unsafe = std::numeric_limits<double>::infinity();
      for (const double s : {root / (3 * c), a / root, length})
        if (s > 0 && s <= length && ratio(s) < kept)
          unsafe = std::min(unsafe, s);
      if (unsafe > length)
        continue;
      double safe = 0;
      while (unsafe - safe > length_resolution * unsafe) {
        const double middle = (safe + unsafe) / 2;
        (ratio(middle) < kept ? unsafe : safe) = middle;
      }
      length = safe;
    }
  }
  return length;
}

double Barrier::take_step(const double *state, const double *step, double length,
                          const std::vector<std::size_t> &slack_points) {
  double change = slack_points.empty() ? 0 : 1;
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const unsigned int domain = space.cells[index].domain;
    if (present.skips(index))
      continue;
    if (!space.model.domains[domain].is_medium()) {
      const auto is_crushed = [&] {
        if (bound.keeps_volume(index, state, step, kept_jacobian))
          return false;
        const std::vector<Cubic> &ratios = jacobians_along(index, state, step);
        return std::any_of(ratios.begin(), ratios.end(),
                           [](const Cubic &ratio) { return ratio.falls_below(kept_jacobian); });
      };
      double &damping = present.solid_dampings[index];
      damping = damping_of_solids.after_step(damping, length < 1 && is_crushed());
      continue;
    }
    if (const std::size_t first = points.first_medium_point(index);
        std::binary_search(slack_points.begin(), slack_points.end(), first)) {
      present.points[first] = {};
      outlooks[first] = {};
      continue;
    }
    const std::vector<Cubic> &ratios = jacobians_along(index, state, step);
    for (unsigned int q = 0; q < ratios.size(); ++q) {
      const std::size_t point = points.first_medium_point(index) + q;
      const double actual = std::log(ratios[q](length));
      const double surprise = actual - std::log(outlooks[point].jacobian);
      change = std::max(change, std::min(std::abs(actual), std::abs(surprise)));
      adapt(point, ratios[q], length, exponents[domain]);
    }
  }
  return change;
}

void Barrier::adapt(std::size_t index, const Cubic &ratio, double length, double exponent) {
  // The point heads for the force that the linear model predicts for the whole step. That keeps the
  // tangent right where J is still far from its final value.
  Steering::OfMediumPoint &point = present.points[index];
  Outlook &outlook = outlooks[index];
  const bool held_back = ratio.falls_below(kept_share(index));
  const double full_step = 1 - exponent * point.tangent_weight * ratio.coefficients[0];
  const double predicted = outlook.force + std::max(1.0, length) * (full_step - outlook.force);
  const double force =
      std::max(predicted, kept_force * outlook.force) * std::pow(ratio(length), exponent);
  outlook.barrier_share = barrier_share(ratio.jacobian * ratio(length));
  expect_force(index,
               std::pow(std::clamp(force, least_force, greatest_force), outlook.barrier_share),
               exponent);

  const Damping &rule = has_buckled ? damping_when_buckled : usual_damping;
  point.damping = rule.after_step(point.damping, held_back);
}

} // namespace tertium
