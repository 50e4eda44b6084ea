#pragma once

#include "dynamics/mass_matrix.h"
#include "dynamics/motion.h"
#include "terms/equation_term.h"

namespace tertium {

/// The forces M a + α M v, with the rates that the Instant::motion gives. Every call is collective.
class Inertia final : public BodyTerm {
public:
  /// Each substep goes on from the last rates of the @p motion.
  Inertia(const Space &space, const Motion &motion);

  void begin(const Instant &instant) override;
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;
  double energy(const Step &step, const Vector &end) override;
  void add_applied(Vector &forces) const override { forces -= resistance; }
  double peak_energy() const override { return books.peak_energy; }

  /// If the substep ends in the state @p x.
  Rates rates_at(const Vector &x) const;

  /// The forces of the damping at a @p velocity.
  Vector drag_at(const Vector &velocity) const;

  const MassMatrix mass;

private:
  Vector resistance_at(const Vector &x) const;

  const Space &space;
  const Rates &last;
  const MotionBooks &books;
  const MassMatrix drag;

  // Of the present solve.
  double tau = 0; // 0 once the substep is taken
  Vector start, move_origin, velocity_origin;
  Vector resistance; // at the last iterate
};

} // namespace tertium
