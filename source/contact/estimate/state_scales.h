#pragma once

#include "contact/contact_system.h"
#include "discretization/constraints/bodies.h"

namespace tertium {

/// What errors in a state are measured against.
struct StateScales : StressTotals {
  double motion = 0;      ///< The largest displacement of a solid or a support.
  double temperature = 0; ///< Its range.
  double peak_energy = 0; ///< The most that has been in motion. It is 0 only without inertia.

  /// Whether a part has gone so far that only a stretched medium can have held it.
  bool is_torn_off = false;

  // Smaller ones than these cannot be told from zero.
  double force_roundoff = 0;
  double force_noise = 0; ///< With what Newton's method has left.
  double heat_noise = 0;
};

/// Collective.
StateScales measure_scales(ContactSystem &system, const Bodies &solids, const Vector &x);

/// StateScales::motion alone. Collective.
double largest_motion(const ContactSystem &system, const Bodies &solids, const Vector &x);

struct LargestValues {
  double displacement = 0;

  /// At most twice its root mean square: a node at the edge of a contact settles very slowly.
  double temperature = 0;
};

/// The greatest magnitudes in @p field at the nodes of solids. Collective.
LargestValues largest_on_solids(const Space &space, const Bodies &solids, const Vector &field);

} // namespace tertium
