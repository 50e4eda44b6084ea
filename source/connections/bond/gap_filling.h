#pragma once

#include "connections/bond/bond_surfaces.h"

namespace tertium {

/// Closes the gaps and overlaps of a @p bond in the undeformed mesh: it moves the nodes of one
/// surface onto the other. Then the bond passes an even stress as it would with no gap.
void fill_gaps(const BondSurfaces &surfaces, const Bond &bond, Space &space);

} // namespace tertium
