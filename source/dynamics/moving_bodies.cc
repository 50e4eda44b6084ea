#include "dynamics/moving_bodies.h"

#include "discretization/constraints/well_posedness.h"

namespace tertium {

MovingBodies::MovingBodies(const Space &space, const Conditions &conditions, const MassMatrix &mass)
    : space(space), mass(mass),
      bodies(space, conditions, hoop_springs(space), Bodies::JoinedBy::solids),
      masses(add_up([&](unsigned int node) { return mass.mass_at(node); })) {}

std::vector<double> MovingBodies::relative_energies(const Vector &velocity, double share) const {
  const Vector momenta = mass * velocity;
  const auto momentum_at = [&](unsigned int node) {
    return vector_at(space, space.nodes[node], momenta);
  };
  std::vector<double> energies = add_up([&](unsigned int node) {
    return momentum_at(node) * vector_at(space, space.nodes[node], velocity) / 2;
  });
  const auto is_anchored = [](const Bodies::Body &body) {
    return body.free_motions.empty() || body.is_hinged;
  };
  if (std::any_of(bodies.all.begin(), bodies.all.end(), is_anchored))
    return energies;
  std::vector<Vector3> means = add_up(momentum_at);
  for (std::size_t body = 0; body < means.size(); ++body)
    means[body] *= masses[body] > 0 ? 1 / masses[body] : 0;
  for (std::size_t body = 0; body < means.size(); ++body) {
    double relative = 0;
    for (const Vector3 &other : means)
      relative = std::max(relative, (means[body] - other).norm_square());
    energies[body] -=
        (1 - share) * masses[body] / 2 * std::max(0.0, means[body].norm_square() - relative);
  }
  return energies;
}

Vector MovingBodies::arms_in(const Vector &x) const {
  const auto place_of = [&](unsigned int node) {
    return Vector3(space.nodes[node].position - bodies.all[bodies.of_node[node]].origin +
                   vector_at(space, space.nodes[node], x));
  };
  const std::vector<Vector3> moments =
      add_up([&](unsigned int node) { return mass.mass_at(node) * place_of(node); });
  Vector arms(space.partition);
  for (unsigned int node = 0; node < space.nodes.size(); ++node)
    if (const unsigned int body = bodies.of_node[node];
        body != no_index && masses[body] > 0 && space.owns(space.nodes[node]))
      set_vector_at(space, space.nodes[node], place_of(node) - moments[body] / masses[body], arms);
  return arms;
}

std::vector<Vector3> MovingBodies::moments_of(const Vector &arms, const Vector &forces) const {
  return add_up([&](unsigned int node) {
    return cross_product_3d(vector_at(space, space.nodes[node], arms),
                            vector_at(space, space.nodes[node], forces));
  });
}

Vector MovingBodies::turning(const Vector &arms, const std::vector<Vector3> &spins) const {
  Vector velocity(space.partition);
  for (unsigned int node = 0; node < space.nodes.size(); ++node)
    if (const Node &own = space.nodes[node]; bodies.of_node[node] != no_index && space.owns(own))
      set_vector_at(space, own,
                    cross_product_3d(spins[bodies.of_node[node]], vector_at(space, own, arms)),
                    velocity);
  return velocity;
}

void MovingBodies::keep_shapes(const Vector &x, const Vector &last_move, double ratio,
                               Vector &move) const {
  // Each leaves the stretch times half the angle.
  constexpr unsigned int n_passes = 3;
  if (!bodies.has_loose_part())
    return;
  Vector earlier = x;
  earlier -= last_move;
  const Vector trend = bodies.deformation_in(last_move, earlier);
  for (unsigned int pass = 0; pass < n_passes; ++pass) {
    Vector stretch = bodies.deformation_in(move, x);
    stretch.add(-ratio, trend);
    for (unsigned int node = 0; node < space.nodes.size(); ++node)
      if (const Node &own = space.nodes[node];
          bodies.of_node[node] != no_index && space.owns(own) &&
          !bodies.all[bodies.of_node[node]].free_motions.empty())
        set_vector_at(space, own, vector_at(space, own, move) - vector_at(space, own, stretch),
                      move);
  }
}

double MovingBodies::keep_spins(const MotionFormula &formula, const Vector &x, const Motion &last,
                                Motion &next) const {
  if (!bodies.has_loose_part() || space.model.is_axisymmetric())
    return 0;
  Rates &rates = next.rates;
  const auto less = [](Vector value, const Vector &change) { return value -= change; };
  const Vector start = less(x, rates.move);
  const Vector arms = arms_in(x), last_arms = arms_in(start);
  const std::vector<Vector3> now = moments_of(arms, mass * rates.velocity);
  const std::vector<Vector3> torque = moments_of(arms, next.forces.sum());
  const std::vector<Vector3> before = moments_of(last_arms, mass * last.rates.velocity);
  const std::vector<Vector3> last_torque = moments_of(last_arms, last.forces.sum());
  const std::vector<Vector3> earlier =
      moments_of(arms_in(less(start, last.rates.move)),
                 mass * less(last.rates.velocity, last.rates.velocity_change));

  const Vector weighted = mass * arms;
  const std::vector<Matrix3> spreads = add_up([&](unsigned int node) {
    return outer_product(vector_at(space, space.nodes[node], arms),
                         vector_at(space, space.nodes[node], weighted));
  });

  // A correction would tilt a stiff part against what it touches, by far more than it gives.
  const std::vector<double> contact_forces = add_up([&](unsigned int node) {
    return vector_at(space, space.nodes[node], next.forces.media).norm();
  });
  std::vector<Vector3> spins(masses.size());
  for (std::size_t body = 0; body < spins.size(); ++body)
    if (masses[body] > 0 && contact_forces[body] == 0)
      spins[body] = invert(trace(spreads[body]) * identity_matrix() - spreads[body]) *
                    (formula.origin(before[body], last_torque[body], before[body] - earlier[body]) +
                     formula.tau * torque[body] - now[body]);

  Vector correction = turning(arms, spins);
  Vector held = correction;
  bodies.remove_free_motions(held, &x);
  correction -= held;
  Vector mean = rates.velocity;
  mean.add(0.5, correction);
  rates.velocity += correction;
  rates.velocity_change += correction;
  return dot_of_displacements(space, correction, mass * mean);
}

} // namespace tertium
