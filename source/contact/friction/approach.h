#pragma once

#include "contact/mortar/gap_mesh.h"

namespace tertium {

struct Approach {
  Vector3 direction;
  double tilt = 0; ///< The angle between the two faces.
};

/// For each cell of a @p medium, the normal that its two faces will share once they are pressed
/// together from these @p positions: each turns as far as it is soft. It is zero for an edge cell.
std::vector<Approach> common_normals(const GapMesh &mesh, unsigned int medium,
                                     const Positions &positions);

} // namespace tertium
