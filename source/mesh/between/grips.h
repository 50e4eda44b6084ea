#pragma once

#include "mesh/between/gap_cell.h"

namespace tertium {

/// A cell takes its base for flat, so under a high load it can slide further than the true surfaces
/// would let it, and slide back after the next meshing. A grip damps that. It acts on the slip
/// since the last meshing alone, so none of it is left once the cells fit.
///
/// This passes the grips of @p solved on to @p fresh: tighter where the cells swing if the
/// meshing @p is_stuck, and looser where they slide on.
void pass_on_grips(const SolvedGaps &solved, const Positions &positions, bool is_stuck,
                   GapMesh &fresh);

} // namespace tertium
