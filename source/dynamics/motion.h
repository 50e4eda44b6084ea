#pragma once

#include "solver/stepping/instant.h"

#include <deal.II/base/tensor.h>

#include <vector>

namespace tertium {

/// Velocities and accelerations at the end of a substep, with what they have changed by in it. Only
/// the entries of the displacements count.
struct Rates {
  Vector move;
  Vector velocity, velocity_change;
  Vector acceleration, acceleration_change;
};

/// What acts on the nodes, by cause.
struct NodalForces {
  Vector sum() const {
    Vector all = outer;
    all.add(1, media, 1, friction);
    return all += damping;
  }

  Vector outer; ///< Loads and reactions.
  Vector media, friction, damping;
};

/// Sums since the motion began.
struct MotionBooks {
  double first_strain_energy = 0, first_friction_work = 0;

  // The works of the NodalForces, and that against the solids' stresses.
  double outer_work = 0, friction_work = 0, damping_work = 0, inner_work = 0;

  double gain = 0;         ///< What the formula has added to the energy; it is negative.
  double opening_gain = 0; ///< The part of that from parts that overlapped as the motion began.
  double excess = 0;       ///< What it has risen by since it was least.

  double kinetic_energy = 0, medium_energy = 0;
  double peak_energy = 0; ///< Of all bodies together.

  /// The momentum that the outer forces account for, its last change, and those forces.
  dealii::Tensor<1, 3> momentum, momentum_change, force;
  double momentum_miss = 0; ///< How far the true one is from that.
  double peak_momentum = 0, gross_impulse = 0;

  double time_to_impact = 0;
  double quiet_substeps = 0; ///< Since faces last landed or lifted off.
};

/// What a run with inertia has reached, besides its solution.
struct Motion {
  Rates rates;
  NodalForces forces;
  MotionBooks books;

  /// For the first piece of each body: the most energy that it has had in motion.
  std::vector<double> peak_energies;

  /// Its strain energy at the start, for each piece.
  std::vector<double> first_energies;

  /// Calls visit(title, vector) for all of a @p motion's, which may be constant.
  template <typename Self, typename Visit>
  static void for_each_vector(Self &motion, const Visit &visit) {
    visit("move", motion.rates.move);
    visit("velocity", motion.rates.velocity);
    visit("velocity change", motion.rates.velocity_change);
    visit("acceleration", motion.rates.acceleration);
    visit("acceleration change", motion.rates.acceleration_change);
    visit("outer forces", motion.forces.outer);
    visit("media", motion.forces.media);
    visit("friction", motion.forces.friction);
    visit("damping", motion.forces.damping);
  }
};

} // namespace tertium
