#include "dynamics/inertia.h"

namespace tertium {

Inertia::Inertia(const Space &space, const Motion &motion)
    : mass(space), space(space), last(motion.rates), books(motion.books),
      drag(space, &Domain::mass_damping), resistance(space.partition) {}

void Inertia::begin(const Instant &instant) {
  const MotionFormula &formula = instant.motion;
  tau = formula.tau;
  start = *instant.start;

  // From the start of the substep, so that a long flight costs no digits.
  move_origin = last.velocity;
  move_origin.sadd(formula.by_rate, formula.by_change, last.move);
  velocity_origin = last.velocity;
  velocity_origin.add(formula.by_rate, last.acceleration, formula.by_change, last.velocity_change);
}

Rates Inertia::rates_at(const Vector &x) const {
  Rates rates{start, start, start, start, start};
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row) {
    const double move = x.local_element(row) - start.local_element(row);
    const bool counts = space.owned_ranges[displacement_field].contains(row);
    const double velocity = counts ? (move - move_origin.local_element(row)) / tau : 0;
    const double acceleration = counts ? (velocity - velocity_origin.local_element(row)) / tau : 0;
    rates.move.local_element(row) = move;
    rates.velocity.local_element(row) = velocity;
    rates.velocity_change.local_element(row) = velocity - last.velocity.local_element(row);
    rates.acceleration.local_element(row) = acceleration;
    rates.acceleration_change.local_element(row) =
        acceleration - last.acceleration.local_element(row);
  }
  return rates;
}

Vector Inertia::drag_at(const Vector &velocity) const {
  Vector forces = drag * velocity;
  forces *= -1;
  return forces;
}

Vector Inertia::resistance_at(const Vector &x) const {
  const Rates rates = rates_at(x);
  Vector forces = mass * rates.acceleration;
  forces += drag * rates.velocity;
  return forces;
}

bool Inertia::linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) {
  if (tau == 0)
    return true;
  resistance = resistance_at(iterate.state);
  for (unsigned int row = 0; row < space.owned_ranges[displacement_field].end; ++row) {
    residual.value.local_element(row) += resistance.local_element(row);
    residual.magnitude.local_element(row) += std::abs(resistance.local_element(row));
  }
  mass.add_to(tangent, 1 / (tau * tau));
  drag.add_to(tangent, 1 / tau);
  return true;
}

double Inertia::energy(const Step &step, const Vector &end) {
  // The forces are linear in the state, so this is exact.
  return work_along(space, step, resistance, resistance_at(end));
}

} // namespace tertium
