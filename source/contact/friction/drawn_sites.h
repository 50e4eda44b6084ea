#pragma once

#include "contact/drawn/drawn_medium.h"
#include "contact/friction/friction_sites.h"

namespace tertium {

/// At the quadrature points of @p medium that have a face on each side. They hold until those
/// points change. Collective.
std::unique_ptr<FrictionSites> place_sites_in(const DrawnMedium &medium,
                                              const DiscreteSystem &system);

} // namespace tertium
