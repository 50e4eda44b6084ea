#pragma once

#include "contact/medium/medium_surface.h"

namespace tertium {

/// How far a medium's lasting forces are from those of contact, which do no work across a gap or
/// along it. A force lasts if it would stay as all moduli fall.
struct GapWork {
  double carried = 0; ///< The whole force across the medium.

  // Force times gap, less what closes by itself as the moduli fall.
  double through_soft_cells = 0;
  double through_flat_cells = 0;

  double overlapping = 0; ///< Force times overlap.
  double drag = 0;        ///< The force along the surfaces that flat cells pass.
  double mean_jacobian = 0;
  Point3 place; ///< Where the most work is done.
};

/// A medium at the vertices of its surface.
struct VertexStates {
  std::vector<MediumSurface::Values> forces, lasting_forces;
  std::vector<MediumSurface::Values> motions; ///< The sensitivity of the state to all moduli.
  std::vector<double> jacobians;              ///< The least J around.
};

/// Gaps count up to @p widest. @p exponent is the barrier's. Collective.
GapWork find_gap_work(const MediumSurface &surface, const VertexStates &states, double widest,
                      double exponent);

inline double ratio(double part, double whole) {
  return whole > 0 ? part / whole : 0;
}

} // namespace tertium
