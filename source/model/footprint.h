#pragma once

#include "mesh/mesh_outline.h"

namespace tertium {

/// What the search for a load's features needs to know of the faces or cells that it acts on.
struct Footprint {
  Extent extent{};
  double cell_size = 0;            ///< That of a typical cell or face, before any refinement.
  std::vector<Coordinates> points; ///< A few of its nodes. None if it has no cells.
};

/// That of some @p face_groups or @p regions, or with neither that of all cells.
Footprint footprint_of(const Mesh &mesh, const std::vector<unsigned int> &face_groups,
                       const std::vector<unsigned int> &regions);

Footprint footprint_of_cells(const Mesh &mesh, const std::vector<unsigned int> &cells);

/// The median over some @p cells; 0 for none.
double typical_diameter(const Mesh &mesh, const std::vector<unsigned int> &cells);

} // namespace tertium
