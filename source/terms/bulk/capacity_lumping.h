#pragma once

#include "discretization/constraints/conditions.h"
#include "terms/equation_term.h"

namespace tertium {

/// How a substep's temperature has left the bounds that its loads allow.
struct Overshoot {
  std::array<double, 2> bounds{}; ///< For the next substep.

  // These are set if it has.
  double excess = 0;
  double crossing_time = 0; ///< In which heat crosses the cells there that can be lumped.
  std::string place;
};

/// A sudden change of temperature that has not yet crossed a cell makes the next node go the wrong
/// way. This finds that, and mends it by moving the heat capacity to the nodes.
class CapacityLumping : public EquationTerm {
public:
  CapacityLumping(const Space &space, const Conditions &conditions)
      : space(space), conditions(conditions) {}

  void begin(const Instant &new_instant) override { instant = new_instant; }
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;

  /// Of @p x, which the heat in @p loads has led to from @p start. Collective.
  Overshoot find_overshoot(const Vector &x, const Vector &start, const Vector &loads,
                           std::optional<std::array<double, 2>> bounds) const;

private:
  /// Adds what lumping changes, for the rate @p factor · (state − origin). It does not communicate.
  void assemble(const double *state, const double *origin, double factor, Residual &residual,
                TangentMatrix &tangent) const;

  /// The lowest and the highest temperature that is prescribed at a few times of the run.
  std::array<double, 2> prescribed_range() const;

  bool stores_heat(const Cell &cell) const;

  const Space &space;
  const Conditions &conditions;
  Instant instant;
  mutable std::optional<std::array<double, 2>> known_range;
};

} // namespace tertium
