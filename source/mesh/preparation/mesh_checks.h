#pragma once

#include "mesh/face_table.h"
#include "mesh/mesh_tools.h"

namespace tertium {

/// Throws InputError unless the counts, indices and coordinates of @p mesh make sense and its cell
/// shapes go together. The other checks rely on this one.
void check_structure(const Mesh &mesh, const SourceLocation &where, const CellLocator &locate);

/// Gives every cell a positive Jacobian. Throws InputError for a degenerate or tangled one.
void orient_cells(Mesh &mesh, const CellLocator &locate);

/// Throws InputError if oriented cells that share a face overlap.
void check_neighbours(const Mesh &mesh, const FaceTable &faces, const CellLocator &locate);

} // namespace tertium
