#pragma once

#include "contact/contact_system.h"
#include "dynamics/mass_matrix.h"
#include "dynamics/motion.h"

namespace tertium {

/// The books after one more substep.
struct MotionEntry {
  MotionBooks books;
  double gain = 0;       ///< Of energy in it, by the formula's doing.
  double outer_work = 0; ///< In it.
  double euler_loss = 0; ///< What the backward Euler formula would have lost in it.
};

/// Sums the works and the impulses of the substep of an @p instant, which has led from the @p last
/// motion to the rates and forces of the @p next. The @p system is linearized at its solution @p x.
/// Collective.
MotionEntry enter_substep(ContactSystem &system, const MassMatrix &mass, const Instant &instant,
                          const Vector &x, const Motion &last, const Motion &next);

/// Those of all media at the last linearized state @p x. Collective.
double medium_energy(ContactSystem &system, const Vector &x);

/// Of all solids. Collective.
Vector3 momentum_of(const Space &space, const MassMatrix &mass, const Vector &velocity);

/// That of all media since t = 0.
double friction_work(const ContactSystem &system);

/// Where the energy is in one state. The last three count from the start of the motion.
struct Energies {
  /// With no @p motion, all is at rest. The @p system is linearized at @p x. Collective.
  Energies(ContactSystem &system, const Vector &x, const std::optional<Motion> &motion);

  double kinetic = 0, strain = 0;
  double work = 0;       ///< Of the loads and supports.
  double dissipated = 0; ///< By damping, friction and plastic flow.
  double numerical = 0;  ///< What is missing.
};

} // namespace tertium
