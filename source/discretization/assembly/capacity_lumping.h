#pragma once

#include "discretization/assembly/tangent_matrix.h"
#include "discretization/constraints/conditions.h"

namespace tertium {

/// A sudden change of temperature that has not yet crossed a cell makes the next node go the wrong
/// way. This finds that, and mends it by moving the heat capacity to the nodes.
class CapacityLumping {
public:
  CapacityLumping(const Space &space, const Conditions &conditions)
      : space(space), conditions(conditions) {}

  /// Adds what lumping changes, for the rate @p factor · (state − origin). It does not communicate.
  void assemble(const double *state, const double *origin, double factor, Residual &residual,
                TangentMatrix &tangent) const;

  /// Of @p x, which the heat in @p loads has led to from @p start. Collective.
  Overshoot find_overshoot(const Vector &x, const Vector &start, const Vector &loads,
                           std::optional<std::array<double, 2>> bounds) const;

private:
  /// The lowest and the highest temperature that is prescribed at a few times of the run.
  std::array<double, 2> prescribed_range() const;

  bool stores_heat(const Cell &cell) const;

  const Space &space;
  const Conditions &conditions;
  mutable std::optional<std::array<double, 2>> known_range;
};

} // namespace tertium
