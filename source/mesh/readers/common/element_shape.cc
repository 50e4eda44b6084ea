#include "mesh/readers/common/element_shape.h"

#include "mesh/preparation/hexahedral_split.h"

namespace tertium {
namespace {

struct ElementLayout {
  unsigned int dimension;
  unsigned int n_vertices;
  CellShape cell_shape;

  /// For each node in MeshCell::nodes, its place in Abaqus's order.
  LocalNodes places;
};

const ElementLayout &element_layout(ElementShape shape) {
  static const std::array<ElementLayout, 7> layouts{
      {{0, 1, {}, {}},
       {1, 2, {}, {}},
       {2, 3, CellShape::triangle, {0, 1, 2, 3, 4, 5}},
       {2, 4, CellShape::quadrilateral, {0, 1, 3, 2, 7, 5, 4, 6, 8}},
       {3, 4, CellShape::tetrahedron, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9}},
       {3, 8, CellShape::hexahedron, {0,  1,  3,  2,  4,  5,  7,  6,  11, 9,  8,  10, 15, 13,
                                      12, 14, 16, 17, 19, 18, 26, 24, 23, 25, 21, 22, 20}},
       {3, 6, CellShape::hexahedron, wedge_as_hexahedron()}}};
  return layouts[static_cast<std::size_t>(shape)];
}

} // namespace

unsigned int dimension_of(ElementShape shape) {
  return element_layout(shape).dimension;
}

unsigned int vertex_count(ElementShape shape) {
  return element_layout(shape).n_vertices;
}

MeshCell cell_of_element(ElementShape shape, const std::vector<unsigned int> &nodes) {
  const ElementLayout &layout = element_layout(shape);
  MeshCell cell{layout.cell_shape, layout.places};
  if (nodes.size() == layout.n_vertices)
    cell.nodes.resize(vertex_count(cell.shape));
  for (unsigned int &node : cell.nodes)
    node = node < nodes.size() ? nodes[node] : no_index;
  return cell;
}

} // namespace tertium
