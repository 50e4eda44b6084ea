#pragma once

#include "contact/mortar/gap_mesh.h"
#include "contact/search/sharp_points.h"

namespace tertium {

/// Between curved faces the mean gap of a cell is wider than the least one, by about h²/20R. A
/// contact that is narrower than a face would sink in by that. So this takes the height of the
/// crest off the gap of each cell of @p mesh that is about to close. It must have no edge cells
/// yet. Collective.
void hold_crests(const SkinView &view, const std::vector<SharpPoint> &sharp_points,
                 const EarlierCells &earlier, GapMesh &mesh);

} // namespace tertium
