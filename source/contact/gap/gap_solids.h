#pragma once

// What the cells and faces of a skin are in the space's solids.

#include "contact/medium/gap_sides.h"
#include "contact/mortar/gap_mesh.h"
#include "discretization/space.h"

namespace tertium {

/// The index of a solid's outer @p face in a @p skin that has it; else no_index.
unsigned int skin_face_of(const Skin &skin, const Space &space, const Face &face);

/// The index there of a @p node of that face.
unsigned int skin_node_of(const Skin &skin, const Space &space, const Face &face, const Node &node);

/// The faces of this rank's owned cells that a @p medium lies on, as indices into Space::faces. The
/// @p covered ones are those of the rank's @p home skin.
std::vector<unsigned int> faces_under(const Skin &home, const Space &space,
                                      const GapMesh::Faces &covered, unsigned int medium);

GapSides sides_of(const Model &model, const Skin &skin, const GapCell &cell);

/// A piece of the mesh at its base, and one at its apex.
std::pair<unsigned int, unsigned int> solids_of(const Skin &skin, const GapCell &cell);

} // namespace tertium
