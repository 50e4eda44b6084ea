#pragma once

#include "connections/bond/bond_surfaces.h"

namespace tertium {

/// Closes the gaps and overlaps of some @p pairs in the undeformed mesh: it moves the nodes of the
/// smaller surface onto the other. Then the bond passes an even stress as it would with no gap.
void fill_gaps(const BondSurfaces &surfaces, const std::vector<MortarPair> &pairs, Space &space);

} // namespace tertium
