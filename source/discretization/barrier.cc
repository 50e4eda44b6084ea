#include "discretization/barrier.h"

#include <algorithm>

namespace tertium {
namespace {

// The moduli of the easy stage, over the softest solid's Young's modulus.
constexpr double easy_stiffness = 4e-3;
constexpr double easy_coupling = 4e-2;
constexpr double easy_gradient = 4e-4;

/// Of the decades by which a chosen γ has fallen further than the regularization, this share comes
/// last. More lets a narrow medium swing aside.
constexpr double lead_share = 0.5;

/// Each point keeps at least this share of its J in one step.
constexpr double kept_jacobian = 0.3;

double raised(double value, double easy, double share) {
  return value > 0 && value < easy ? value * std::pow(easy / value, share) : value;
}

Matrix3 cofactor_of(const Matrix3 &F) {
  Matrix3 cofactor;
  for (unsigned int i = 0; i < 3; ++i)
    cofactor[i] = cross_product_3d(F[(i + 1) % 3], F[(i + 2) % 3]);
  return cofactor;
}

/// How much of a point's force comes from the barrier: none while the gap is wide.
double barrier_share(double jacobian) {
  return std::clamp(-std::log10(jacobian), 0.0, 1.0);
}

} // namespace

Barrier::Barrier(const Space &space, Assembler &assembler) : space(space), assembler(assembler) {
  for (const Domain &domain : space.model.domains)
    exponents.push_back(
        barrier_exponent(*domain.material.law, domain.material.reference_temperature));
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

double Barrier::stage_of(double stiffness, unsigned int medium) const {
  const double own = stages[medium].own.stiffness;
  const double range = std::log(easy_stiffness * space.model.softest_modulus / own);
  return stiffness > own && range > 0 ? top_stage * std::log(stiffness / own) / range : 0;
}

template <typename Visit>
void Barrier::for_each_medium_cell(const Visit &visit) {
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (space.model.domains[cell.domain].is_medium())
      visit(index, cell.domain, assembler.quadrature(cell).size(), assembler.medium_points(index));
  }
}

void Barrier::relax(const Relaxation &relaxation) {
  const Model &model = space.model;
  const double modulus = model.softest_modulus;
  has_buckled = has_buckled || relaxation.shift > 0;
  std::vector<double> drops(model.domains.size(), 1);
  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    const Domain &domain = model.domains[index];
    PointConditions &conditions = assembler.domain_conditions[index];
    conditions.shift = relaxation.shift;
    conditions.least_stress = easy_stiffness * modulus * std::pow(10, relaxation.stage - top_stage);
    if (!domain.is_medium())
      continue;
    const MediumModuli moduli = moduli_at(relaxation.stage, index);
    const double scale = moduli.stiffness / domain.material.moduli.shear;
    drops[index] = std::exchange(conditions.law_scale, scale) / scale;
    conditions.moduli = moduli.regularization;
  }

  // The contact force stays when the barrier drops, so the tangent keeps its stiffness for a step.
  for_each_medium_cell(
      [&](unsigned int, unsigned int domain, unsigned int n_points, MediumPoint *points) {
        for (unsigned int q = 0; q < n_points; ++q)
          points[q].tangent_weight *= std::pow(drops[domain], points[q].barrier_share);
      });
}

void Barrier::reset() {
  has_buckled = false;
  for_each_medium_cell([](unsigned int, unsigned int, unsigned int n_points, MediumPoint *points) {
    for (unsigned int q = 0; q < n_points; ++q)
      points[q] = {points[q].gap};
  });
}

bool Barrier::drop_weights() {
  constexpr double harmless_weight = 1e-3;
  bool was_weighted = false;
  for_each_medium_cell([&](unsigned int, unsigned int, unsigned int n_points, MediumPoint *points) {
    for (unsigned int q = 0; q < n_points; ++q)
      was_weighted = was_weighted || points[q].damping > 0 ||
                     std::abs(points[q].tangent_weight - 1) > harmless_weight;
  });
  if (dealii::Utilities::MPI::max(was_weighted ? 1 : 0, space.communicator) == 0)
    return false;
  for_each_medium_cell([](unsigned int, unsigned int, unsigned int n_points, MediumPoint *points) {
    for (unsigned int q = 0; q < n_points; ++q) {
      points[q].tangent_weight = 1;
      points[q].damping = 0;
    }
  });
  return true;
}

const std::vector<Barrier::Cubic> &Barrier::jacobians_along(unsigned int cell, const double *state,
                                                            const double *step) {
  CellKernel &kernel = assembler.kernel_for(cell, false);
  const unsigned int n_points = assembler.quadrature(space.cells[cell]).size();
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

double Barrier::safe_length(const double *state, const double *step) {
  double length = 1;
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    if (!space.cells[index].owned)
      continue;
    for (const Cubic &ratio : jacobians_along(index, state, step)) {
      // The cubic may dip and recover, so its turning points count as well as its end.
      const auto [a, b, c] = ratio.coefficients;
      if (std::abs(a) + std::abs(b) + std::abs(c) < 1 - kept_jacobian)
        continue;
      const double root = -(b + std::copysign(std::sqrt(b * b - 3 * a * c), b));
      double unsafe = std::numeric_limits<double>::infinity();
      for (const double s : {root / (3 * c), a / root, length})
        if (s > 0 && s <= length && ratio(s) < kept_jacobian)
          unsafe = std::min(unsafe, s);
      if (unsafe > length)
        continue;
      double safe = 0;
      while (unsafe - safe > 1e-9 * unsafe) {
        const double middle = (safe + unsafe) / 2;
        (ratio(middle) < kept_jacobian ? unsafe : safe) = middle;
      }
      length = safe;
    }
  }
  return length;
}

double Barrier::take_step(const double *state, const double *step, double length) {
  double change = 0;
  for_each_medium_cell(
      [&](unsigned int index, unsigned int domain, unsigned int n_points, MediumPoint *points) {
        const std::vector<Cubic> &ratios = jacobians_along(index, state, step);
        for (unsigned int q = 0; q < n_points; ++q) {
          adapt(points[q], ratios[q], length, exponents[domain]);
          change = std::max(change, std::abs(std::log(ratios[q](length))));
        }
      });
  return change;
}

void Barrier::adapt(MediumPoint &point, const Cubic &ratio, double length, double exponent) const {
  // The weight is the force that the linear model predicts for the whole step, over the force that
  // the new J gives. That keeps the tangent right where J is still far from its final value.
  const double old_weight = point.tangent_weight;
  const double full_step = 1 - exponent * old_weight * ratio.coefficients[0];
  const double force = old_weight + std::max(1.0, length) * (full_step - old_weight);
  const double weight = std::max(force, 0.1 * old_weight) * std::pow(ratio(length), exponent);
  point.barrier_share = barrier_share(ratio.jacobian * ratio(length));
  point.tangent_weight = std::pow(std::clamp(weight, 0.3, 100.0), point.barrier_share);

  // A point that held the step back is damped, so that a few cells cannot stall all the others.
  // Where the medium buckles, the damping is stronger and lasts longer.
  const bool held_back = std::min(ratio(0.5), ratio(1)) < kept_jacobian;
  point.damping = held_back ? std::max(has_buckled ? 1 : 0.3, 2 * point.damping)
                            : point.damping / (has_buckled ? 2 : 4);
  if (point.damping < 0.01)
    point.damping = 0;
}

} // namespace tertium
