#include "dynamics/motion_ledger.h"

#include <numeric>

namespace tertium {
namespace {

/// Whether the work against the solids' stresses is all found again in their strain energy.
bool is_conservative(const Model &model) {
  return !model.thermal &&
         std::none_of(model.bolts.begin(), model.bolts.end(), std::mem_fn(&Bolt::is_tightened)) &&
         std::all_of(model.domains.begin(), model.domains.end(), [](const Domain &domain) {
           return domain.material.history_law == nullptr && domain.material.has_energy;
         });
}

/// The sum of some nodal vectors, and that of their sizes.
std::pair<Vector3, double> net_and_gross(const Space &space, const Vector &values) {
  Vector3 net;
  double gross = 0;
  for (const Node &node : space.nodes)
    if (space.owns(node)) {
      net += vector_at(space, node, values);
      gross += vector_at(space, node, values).norm();
    }
  sum_over_ranks(space.communicator, net[0], net[1], net[2], gross);

  // A hoop takes up radial forces.
  net[0] *= space.model.is_axisymmetric() ? 0 : 1;
  return {net, gross};
}

void enter_impulses(const Space &space, const Instant &instant, const NodalForces &forces,
                    const Vector &momenta, MotionBooks &books) {
  const Vector3 force = net_and_gross(space, forces.sum()).first;
  const Vector3 momentum =
      instant.motion.origin(books.momentum, books.force, books.momentum_change) +
      instant.motion.tau * force;
  books.momentum_change = momentum - std::exchange(books.momentum, momentum);
  books.force = force;
  books.gross_impulse += instant.step * net_and_gross(space, forces.outer).second;
  const auto [net, gross] = net_and_gross(space, momenta);
  books.peak_momentum = std::max(books.peak_momentum, gross);
  books.momentum_miss = (net - momentum).norm();
}

} // namespace

double medium_energy(ContactSystem &system, const Vector &x) {
  const WithGhosts state(x);
  double energy = 0;
  for (const auto &entry : system.media)
    energy += entry.second->stored_energy(x);
  return energy;
}

double friction_work(const ContactSystem &system) {
  const std::vector<double> &works = system.friction.memory.work;
  return std::accumulate(works.begin(), works.end(), 0.0);
}

Vector3 momentum_of(const Space &space, const MassMatrix &mass, const Vector &velocity) {
  return net_and_gross(space, mass * velocity).first;
}

MotionEntry enter_substep(ContactSystem &system, const MassMatrix &mass, const Instant &instant,
                          const Vector &x, const Motion &last, const Motion &next) {
  const Space &space = system.space;
  const Rates &rates = next.rates;
  const auto dot = [&](const Vector &a, const Vector &b) {
    return dot_of_displacements(space, a, b);
  };

  // By the trapezoidal rule, unless the forces may just have jumped.
  const bool opens = instant.motion.stage == MotionFormula::opening;
  const double of_start = opens ? 0 : 0.5;
  const auto work_of = [&](Vector NodalForces::*cause) {
    return of_start * dot(last.forces.*cause, rates.move) +
           (1 - of_start) * dot(next.forces.*cause, rates.move);
  };
  const Vector force_change = mass * rates.acceleration_change;
  Vector mean_forces = mass * rates.acceleration;
  mean_forces.add(-of_start, force_change);
  const Vector momenta = mass * rates.velocity, impulses = mass * rates.velocity_change;

  // Where the motion is given, the supports make up for what the formula does.
  double gain_of_masses = 0, of_supports = 0;
  for (unsigned int row = 0; row < space.owned_ranges[displacement_field].end; ++row)
    (system.conditions.is_given(row) ? of_supports : gain_of_masses) +=
        rates.velocity_change.local_element(row) *
            (momenta.local_element(row) - impulses.local_element(row) / 2) -
        rates.move.local_element(row) * mean_forces.local_element(row);
  sum_over_ranks(space.communicator, gain_of_masses, of_supports);

  // The mass matrix passes a jolt of the supports on to the nodes beside them.
  const double passed_on = std::clamp(gain_of_masses, 0.0, std::max(0.0, -of_supports));
  gain_of_masses -= passed_on;
  of_supports += passed_on;

  MotionEntry entry{last.books};
  MotionBooks &books = entry.books;
  const double outer = work_of(&NodalForces::outer), media = work_of(&NodalForces::media);
  const double friction = work_of(&NodalForces::friction), damping = work_of(&NodalForces::damping);
  entry.outer_work = outer + of_supports;
  books.outer_work += entry.outer_work;
  books.friction_work += friction;
  books.damping_work += damping;
  books.inner_work += outer + media + friction + damping - dot(mean_forces, rates.move);
  books.kinetic_energy = dot(momenta, rates.velocity) / 2;
  books.medium_energy = medium_energy(system, x);
  entry.gain = gain_of_masses + media + books.medium_energy - last.books.medium_energy;
  entry.euler_loss =
      (dot(impulses, rates.velocity_change) + std::abs(dot(force_change, rates.move))) / 2;
  books.gain += entry.gain;
  books.opening_gain += opens ? entry.gain : 0;
  enter_impulses(space, instant, next.forces, momenta, books);
  return entry;
}

Energies::Energies(ContactSystem &system, const Vector &x, const std::optional<Motion> &motion)
    : strain(system.stresses.strain_energy(x)) {
  if (!motion)
    return;
  const MotionBooks &books = motion->books;
  const double rubbed = friction_work(system) - books.first_friction_work;
  kinetic = books.kinetic_energy;
  work = books.outer_work;
  dissipated = rubbed - books.damping_work;
  numerical = -books.gain - books.friction_work - rubbed;
  (is_conservative(system.space.model) ? numerical : dissipated) +=
      books.inner_work - (strain - books.first_strain_energy);
}

} // namespace tertium
