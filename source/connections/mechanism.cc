#include "connections/mechanism.h"

#include <numeric>

namespace tertium {
namespace {

/// κ over the stiffness of the solid. Each iteration divides the misfit by about this.
constexpr double penalty_factor = 1e4;

/// A coordinate gets this share of κ as a drag, which outweighs the roundoff in that.
constexpr double least_drag_share = 1e-14;

/// A misfit counts as a move of the supports if it stands for this share of the present forces.
constexpr double pending_share = 1e-3;

double product_of(const NodeSums::Values &a, const NodeSums::Values &b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

bool is_first_rank(const Space &space) {
  return dealii::Utilities::MPI::this_mpi_process(space.communicator) == 0;
}

} // namespace

void Mechanism::choose_penalty(double modulus, double size, const Point3 &place) {
  const double across =
      space.dimension == 3 ? size : space.model.depth_at(std::max(size, place[0]));
  penalty = elastic_penalty = penalty_factor * modulus * across;
  for (const Domain &domain : space.model.domains)
    mass_penalty =
        std::max(mass_penalty, penalty_factor * domain.material.density * size * size * across);
}

std::vector<Couplings::Block> Mechanism::blocks() const {
  if (!is_first_rank(space))
    return {};
  Couplings::Block block;
  block.size = block.n_displacements = n_sums;
  block.weights = (sample ? *sample : sums).weights(space.dimension);
  block.n_constraints = std::max<unsigned int>(1, n_constraints - coordinates.size());
  return {block};
}

void Mechanism::start_from(const Vector &x, const Memory &found) {
  const Memory latest = std::exchange(memory, found);
  begin({space.model.start_time, 1});
  first_misfit = {};
  differentiate(sums.read(space, x));
  std::copy(misfit.begin(), misfit.end(), first_misfit.begin());
  memory = latest;
}

void Mechanism::begin(const Instant &instant) {
  shortfall = instant.shortfall;
  const double tau = instant.motion.tau;
  penalty = elastic_penalty + (tau > 0 ? mass_penalty / (tau * tau) : 0);
  has_arrived = false;
  resume(instant);
  multipliers = {};
  if (const std::size_t n_own = own_memory().size(); memory.size() == n_own + n_constraints)
    std::copy_n(&memory[n_own], n_constraints, multipliers.begin());
}

void Mechanism::commit() {
  memory = own_memory();
  memory.insert(memory.end(), multipliers.begin(), multipliers.begin() + n_constraints);
}

void Mechanism::differentiate(const Values &values) {
  constexpr int n_seeds = n_sums + most_coordinates;
  last_sums = values;
  follow(values);
  Variables variables;
  for (int k = 0; k < n_seeds; ++k)
    if (k < static_cast<int>(n_sums))
      variables.sums[k / 3][k % 3] = independent_variable<n_seeds>(k, values[k]);
    else
      variables.changes[k - n_sums] = independent_variable<n_seeds>(k, 0);
  const Equations found = equations(variables);
  AssertDimension(found.constraints.size(), n_constraints);

  const int size = static_cast<int>(n_sums + coordinates.size());
  misfit.reinit(n_constraints);
  jacobian.reinit(n_constraints, size);
  Number lagrangian = -found.work;
  for (unsigned int row = 0; row < n_constraints; ++row) {
    const Number &constraint = found.constraints[row];
    lagrangian += multipliers[row] * constraint;
    misfit[row] = constraint.val().val() - shortfall * first_misfit[row];
    for (int k = 0; k < size; ++k)
      jacobian(row, k) = constraint.dx(k).val();
  }
  gradient.reinit(size);
  hessian.reinit(size, size);
  for (int k = 0; k < size; ++k) {
    gradient[k] = lagrangian.dx(k).val();
    for (int l = 0; l < size; ++l)
      hessian(k, l) = lagrangian.dx(k).dx(l);
  }
}

void Mechanism::eliminate_coordinates() {
  const unsigned int size = gradient.size(), n_own = coordinates.size();
  Matrix whole(size, size);
  jacobian.Tmmult(whole, jacobian);
  whole *= penalty;
  whole.add(1, hessian);
  for (unsigned int k = n_sums; k < size; ++k) {
    const Coordinate &own = coordinates[k - n_sums];
    whole(k, k) += least_drag_share * penalty +
                   (own.may_be_loose ? std::abs(gradient[k]) / own.longest_step : 0);
  }
  Column of_misfit(size);
  jacobian.Tvmult(of_misfit, misfit);
  of_misfit *= penalty;

  response.reinit(size, n_sums);
  settling.reinit(size);
  for (unsigned int k = 0; k < n_sums; ++k)
    response(k, k) = 1;
  if (n_own > 0) {
    Matrix inverse(n_own, n_own);
    inverse.fill(whole, 0, 0, n_sums, n_sums);
    inverse.gauss_jordan();
    for (unsigned int k = n_sums; k < size; ++k)
      for (unsigned int l = n_sums; l < size; ++l) {
        const double compliance = inverse(k - n_sums, l - n_sums);
        settling[k] -= compliance * (gradient[l] + of_misfit[l]);
        for (unsigned int j = 0; j < n_sums; ++j)
          response(k, j) -= compliance * whole(l, j);
      }
  }

  Matrix on_sums(n_sums, n_sums), twist(size, size);
  on_sums.triple_product(whole, response, response, true);
  for (unsigned int k = 0; k < n_sums * n_sums; ++k)
    condensed[k / n_sums][k % n_sums] = on_sums(k / n_sums, k % n_sums);
  for (unsigned int k = 0; k < n_own * n_own; ++k)
    twist(n_sums + k / n_own, n_sums + k % n_own) = skew_stiffness(k / n_own, k % n_own);
  skew.reinit(n_sums, n_sums);
  skew.triple_product(twist, response, response, true);
  forces = eliminated(gradient);
  pending = eliminated(of_misfit);
}

Mechanism::Values Mechanism::eliminated(const Column &on_both) const {
  Column on_sums(n_sums);
  response.Tvmult(on_sums, on_both);
  Values values{};
  std::copy(on_sums.begin(), on_sums.end(), values.begin());
  return values;
}

Mechanism::Column Mechanism::change_along(const Vector &motion, bool is_step) const {
  const Values values = sums.read(space, motion);
  Column change = is_step ? settling : Column(settling.size());
  response.vmult_add(change, Column(values.begin(), values.begin() + n_sums));
  return change;
}

bool Mechanism::linearize(const Iterate &iterate, Residual &residual, TangentMatrix & /*tangent*/) {
  differentiate(sums.read(space, iterate.state));
  eliminate_coordinates();
  if (has_arrived ||
      !(product_of(*pending, *pending) > std::pow(pending_share, 2) * product_of(forces, forces))) {
    std::transform(forces.begin(), forces.end(), pending->begin(), forces.begin(), std::plus());
    pending.reset();
  }
  sums.spread(space, 1, forces, residual.value);
  sums.spread_magnitudes(space, forces, residual.magnitude);
  if (is_first_rank(space))
    stiffness(0) = condensed;
  return true;
}

void Mechanism::add_remainder(const Vector &direction, Vector &nodal) const {
  const Values change = sums.read(space, direction);
  Values product{};
  for (unsigned int k = 0; k < n_sums * n_sums; ++k)
    product[k / n_sums] += skew(k / n_sums, k % n_sums) * change[k % n_sums];
  sums.spread(space, 1, product, nodal);
  if (sample) {
    sums.spread(space, 1, Couplings::times(condensed, change), nodal);
    sample->spread(space, -1, Couplings::times(condensed, sample->read(space, direction)), nodal);
  }
}

bool Mechanism::add_pending(Vector &nodal) const {
  if (pending)
    sums.spread(space, 1, *pending, nodal);
  return pending.has_value();
}

void Mechanism::add_applied(const Vector &x, Vector &nodal) const {
  Values change = sums.read(space, x);
  std::transform(change.begin(), change.end(), last_sums.begin(), change.begin(), std::minus());
  sums.spread(space, -1, forces, nodal);
  sums.spread(space, -1, Couplings::times(condensed, change), nodal);
}

double Mechanism::curvature_along(const Vector &motion) const {
  return hessian.matrix_norm_square(change_along(motion, false));
}

double Mechanism::energy(const Step &step, const Vector & /*end*/) {
  // With κ, the true energy would refuse any step that turns, as the misfit is of second order.
  const Values change = sums.read(space, step.motion);
  const double curvature = product_of(change, Couplings::times(condensed, change));
  return is_first_rank(space)
             ? step.length * (product_of(forces, change) + step.length / 2 * curvature)
             : 0;
}

double Mechanism::safe_length(const Step &step) {
  if (response.empty())
    return 1;
  const Column change = change_along(step.motion, true);
  double length = 1;
  for (unsigned int k = 0; k < coordinates.size(); ++k)
    length = std::min(length, coordinates[k].longest_step / std::abs(change[n_sums + k]));
  return length;
}

double Mechanism::take_step(const Step &step) {
  const Column change = change_along(step.motion, true);

  // A local solve elsewhere has held its nodes.
  if (std::all_of(change.begin(), change.begin() + n_sums, [](double own) { return own == 0; }))
    return 0;
  Column left = misfit;
  jacobian.vmult_add(left, change);
  for (unsigned int row = 0; row < n_constraints; ++row)
    multipliers[row] += std::min(1.0, step.length) * penalty * left[row];
  has_arrived = has_arrived || step.length >= 1;
  return 0;
}

} // namespace tertium
