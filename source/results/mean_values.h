#pragma once

#include <tertium/output/postprocessor.h>

#include "contact/contact_system.h"

namespace tertium {

/// The means of the first Piola-Kirchhoff stress and of the heat flux per undeformed area, over one
/// period of a periodic model. Collective.
Columns mean_values(ContactSystem &system, const Solution &solution);

} // namespace tertium
