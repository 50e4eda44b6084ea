#pragma once

#include "mesh/between/gap_cell.h"

namespace tertium {

/// For each cell, the normal that its two faces will share once they are pressed together from
/// these @p positions: each turns as far as it is soft. It is zero for a guard.
Positions common_normals(const Skin &skin, const GapMesh &mesh, const Positions &positions);

} // namespace tertium
