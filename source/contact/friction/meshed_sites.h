#pragma once

#include "contact/friction/friction_sites.h"
#include "contact/gap/meshed_medium.h"

namespace tertium {

/// One in each cell of @p medium. They hold until it gets other cells.
std::unique_ptr<FrictionSites> place_sites_in(const MeshedMedium &medium);

} // namespace tertium
