#pragma once

#include "base/no_index.h"
#include "mesh/cell_shape.h"

namespace tertium {

/// What the elements of a file can be, by rising dimension.
enum class ElementShape { point, line, triangle, quadrilateral, tetrahedron, hexahedron, wedge };

unsigned int dimension_of(ElementShape shape);
unsigned int vertex_count(ElementShape shape);

/// The cell for an element of 2 or 3 dimensions whose @p nodes are in Abaqus's order. Beyond the
/// vertices any may be no_index or left off, and is then no_index in the cell.
MeshCell cell_of_element(ElementShape shape, const std::vector<unsigned int> &nodes);

} // namespace tertium
