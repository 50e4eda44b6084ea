#pragma once

#include "mesh/readers/common/skipped_input.h"
#include "mesh/readers/inp/inp_scanner.h"

namespace tertium {

/// Adds @p keyword to @p skipped unless it is a part of the mesh or cannot change the answer.
void note_if_skipped(const InpKeyword &keyword, const SourceLocation &where, SkippedInput &skipped);

/// Whether a *Surface is made of the faces of cells.
bool is_mesh_surface(const InpKeyword &keyword);

} // namespace tertium
