#pragma once

#include "contact/contact_system.h"
#include "contact/part_contact.h"

namespace tertium {

/// What a medium does to the solids' surfaces, at the vertices of their faces.
struct ContactSurface {
  struct Vertex {
    Point3 position;
    Vector3 displacement;
    double pressure = 0;
    double gap = 0;         ///< NaN where nothing lies opposite.
    double heat_flux = 0;   ///< Into the solid.
    Vector3 shear_traction; ///< On the solid.
    double slip = 0;
    enum Status { open, stuck, sliding } status = open;
    double closed_area = 0; ///< Its share of that of the contact.

    /// The piece of the mesh that has its face, and one opposite or no_index.
    unsigned int solid = no_index, opposite_solid = no_index;

    // For the checks.
    std::uint64_t key = 0;    ///< As in MediumSurface::Vertex.
    bool is_secondary = true; ///< Likewise.
    double raw_pressure = 0;  ///< Before it is averaged, and without the cavity's.
    double cavity_pressure = 0;
    double area = 0; ///< Its share of its face, halved where the force shows on both sides.
  };

  unsigned int medium = 0;
  bool is_meshed = false;
  std::vector<unsigned int> face_sizes; ///< The number of corners of each face of this rank.
  std::vector<Vertex> corners;          ///< Face by face, in deal.II's order.

  // Over all ranks.
  struct Totals {
    double min_gap = std::numeric_limits<double>::infinity();
    double max_pressure = 0;
    double force = 0;      ///< Carried across the medium, and by its cavity pressure.
    double open_force = 0; ///< The medium's own share of that, where the gap is open.
    double contact_force = 0, contact_area = 0;
    double heat_flow = 0; ///< Across it.
    double friction_force = 0, friction_work = 0;
  } totals;
  std::optional<PartContacts> by_parts;
};

/// Pressure and heat flux come from the medium's nodal forces and heat flows, so they add up to
/// exactly what the solids receive. @p state has its ghost values. No place is in contact unless
/// the medium @p is_touching. Collective.
ContactSurface evaluate_surface(ContactSystem &system, const Vector &state, unsigned int medium,
                                bool is_touching);

} // namespace tertium
