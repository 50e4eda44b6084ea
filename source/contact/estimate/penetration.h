#pragma once

#include "contact/contact_surface.h"
#include "contact/estimate/medium_error.h"

namespace tertium {

/// A meshed medium holds mean gaps. This adds to its error how far the surfaces truly lie inside
/// each other where they bear load. No softer medium lessens that. Collective.
void add_penetration(const ContactSurface &surface, MPI_Comm communicator, Assessment &assessment);

} // namespace tertium
