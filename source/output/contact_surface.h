#pragma once

#include "discretization/contact_system.h"

namespace tertium {

/// What a medium does to the solids' surfaces, at the vertices of their faces.
struct ContactSurface {
  struct Vertex {
    Point3 position;
    Vector3 displacement;
    double pressure = 0;
    double gap = 0;       ///< NaN where nothing lies opposite.
    double heat_flux = 0; ///< Into the solid.
  };

  unsigned int medium = 0;
  std::vector<Vertex> vertices;                 ///< On rank 0 alone, like the faces.
  std::vector<std::vector<unsigned int>> faces; ///< Vertices in deal.II's order.

  // On all ranks.
  struct Totals {
    double min_gap = std::numeric_limits<double>::infinity();
    double max_pressure = 0;
    double force = 0;      ///< Carried across the medium, and by its cavity pressure.
    double open_force = 0; ///< The medium's own share of that, where the gap is open.
  } totals;
};

/// Pressure and heat flux come from the medium's nodal forces and heat flows, so they add up to
/// exactly what the solids receive. @p state holds owned and ghost values. @p initial_gaps starts
/// out empty, and keeps what is the same for all states. Collective.
ContactSurface evaluate_surface(ContactSystem &system, const double *state, unsigned int medium,
                                std::vector<double> &initial_gaps);

} // namespace tertium
