#pragma once

#include "mesh/cell_shape.h"
#include "mesh/readers/mesh_readers.h"

namespace tertium {

/// Readers give a wedge as a hexahedron whose vertices 2 and 3 are the same, and 6 and 7. This has
/// the node of the wedge for each of those in MeshCell::nodes, with the wedge's in Abaqus's order.
/// The centres are no_index.
const LocalNodes &wedge_as_hexahedron();

/// Replaces quadrilaterals that have collapsed by triangles, and such hexahedra by tetrahedra. If
/// there are then wedges, or both hexahedra and tetrahedra, it splits all into hexahedra, and those
/// no more than it takes to match.
void make_cells_uniform(FileMesh &file);

} // namespace tertium
