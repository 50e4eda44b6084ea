#pragma once

#include "contact/contact_surface.h"

namespace tertium {

/// The place, in the undeformed mesh, of the highest peak of pressure that is narrower than the
/// cells can show. Contacts that bear little are left out. Collective.
std::optional<Point3> find_unresolved_peak(const ContactSurface &surface, MPI_Comm communicator);

} // namespace tertium
