#pragma once

#include "contact/estimate/sensitivity.h"
#include "contact/search/overlap.h"
#include "discretization/constraints/bodies.h"

namespace tertium {

/// The relative errors that one medium causes in one state. See contact/README.md.
struct MediumError {
  double total = 0;

  // Lower moduli mend these three.
  double from_stiffness = 0;
  double from_chosen_regularization = 0;
  double from_set_regularization = 0;

  double from_locking = 0; ///< Flattened cells that hold surfaces apart.
  double from_overlap = 0;
  double from_meshing = 0;     ///< Cells that no longer join what lies opposite.
  double from_penetration = 0; ///< Only known once the state is reported.

  /// While no force is known yet: how far it moves the solids, as an error. Else 0.
  double idle_motion = 0;

  Point3 place; ///< Where it does the most work across a gap, in the undeformed mesh.
  Overlap overlap;
  double least_jacobian = 1;
  double resolution = 1;    ///< From little for a contact on one node, to 1 for a wider one.
  bool is_torn_off = false; ///< As in StateScales.
  bool is_touching = false; ///< It carries a force that would stay if it were softer.
};

struct Assessment {
  std::size_t n_touching() const {
    return std::count_if(media.begin(), media.end(), std::mem_fn(&MediumError::is_touching));
  }

  std::vector<MediumError> media; ///< By domain.
  double motion = 0;              ///< The largest displacement of a solid or a support.

  /// The largest force so far, this state's included, that is not due to a medium. 0 if none.
  double peak_force = 0;

  double deformation = 0; ///< Of the solids along the contact forces, without free travel.

  /// That or, with inertia, about what the energy of the motion can make of it.
  double peak_deformation = 0;
};

/// The system must be linearized at @p x, a solution. A force that is small against the motion is
/// resolved only if @p is_reported. Collective.
Assessment assess_media(ContactSystem &system, LinearSolver &solver, const Bodies &solids,
                        const Vector &x, double peak_force, bool is_reported);

} // namespace tertium
