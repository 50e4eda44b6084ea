#include "mesh/readers/unv/unv_element_types.h"

namespace tertium {

std::optional<UnvElementType> unv_element_type(unsigned int descriptor, unsigned int n_nodes) {
  // A quadratic element lists its nodes around its bottom, then upwards, then around its top.
  using Types = std::map<unsigned int, UnvElementType>;
  static const Types surfaces{{3, {ElementShape::triangle, {0, 1, 2}}},
                              {6, {ElementShape::triangle, {0, 2, 4, 1, 3, 5}}},
                              {7, {ElementShape::triangle, {0, 2, 4, 1, 3, 5}}},
                              {4, {ElementShape::quadrilateral, {0, 1, 2, 3}}},
                              {8, {ElementShape::quadrilateral, {0, 2, 4, 6, 1, 3, 5, 7}}}};
  static const Types volumes{
      {4, {ElementShape::tetrahedron, {0, 1, 2, 3}}},
      {10, {ElementShape::tetrahedron, {0, 2, 4, 9, 1, 3, 5, 6, 7, 8}}},
      {6, {ElementShape::wedge, {0, 1, 2, 3, 4, 5}}},
      {15, {ElementShape::wedge, {0, 2, 4, 9, 11, 13, 1, 3, 5, 10, 12, 14, 6, 7, 8}}},
      {8, {ElementShape::hexahedron, {0, 1, 2, 3, 4, 5, 6, 7}}},
      {20, {ElementShape::hexahedron, {0, 2, 4,  6,  12, 14, 16, 18, 1,  3,
                                       5, 7, 13, 15, 17, 19, 8,  9,  10, 11}}}};

  // Some programs write no descriptor for lines, triangles and tetrahedra.
  if (descriptor == 0)
    descriptor = n_nodes == 2 ? 11 : n_nodes == 3 ? 41 : n_nodes == 4 ? 111 : 0;
  if (is_unv_beam(descriptor) && (n_nodes == 2 || n_nodes == 3))
    return UnvElementType{ElementShape::line, {0, n_nodes - 1}};
  const Types &types = descriptor < 100 ? surfaces : volumes;
  const auto found = types.find(n_nodes);
  if (descriptor < 40 || descriptor > 120 || found == types.end())
    return std::nullopt;

  // Salome calls all its surface cells plane stress, and Gmsh calls them shells.
  UnvElementType type = found->second;
  if (descriptor / 10 == 5)
    type.geometry = PlaneGeometry::plane_strain;
  if (descriptor / 10 == 8)
    type.geometry = PlaneGeometry::axisymmetric;
  return type;
}

std::optional<SkippedInput::Kind> skipped_unv_kind(unsigned int descriptor) {
  if (descriptor == 121 || descriptor == 122 || descriptor == 181)
    return SkippedInput::joint;
  if (descriptor > 120 && descriptor <= 220)
    return SkippedInput::no_solid;
  if (descriptor > 220 && descriptor <= 232)
    return SkippedInput::rigid;
  return std::nullopt;
}

} // namespace tertium
