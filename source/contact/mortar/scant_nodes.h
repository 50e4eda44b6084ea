#pragma once

#include "contact/mortar/facing_areas.h"

namespace tertium {

/// A node with little of its area opposite the other surface passes that to a neighbour, since a
/// cell of its own would pin one point. @p all has the sums of the own nodes. Collective.
void merge_scant_nodes(const SharedView &shared, const GapRules &rules, const EarlierCells &earlier,
                       AllGapSums &all);

} // namespace tertium
