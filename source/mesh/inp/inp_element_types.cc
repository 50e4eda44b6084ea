#include "mesh/inp/inp_element_types.h"

#include "base/number_text.h"
#include "base/text.h"
#include "mesh/mesh_readers.h"

#include <algorithm>

namespace tertium {
namespace {

/// By dimension and number of nodes.
using InpTypeTable = std::map<std::pair<unsigned int, unsigned int>, InpElementType>;

InpTypeTable make_inp_types() {
  InpTypeTable types{{{1, 2}, {1, 2, {}, {0, 1}}}, {{1, 3}, {1, 2, {}, {0, 2, 1}}}};
  // Each type has the first nodes of the fullest one of its shape.
  const auto add = [&](CellShape shape, const LocalNodes &slots, const LocalNodes &sizes) {
    const ShapeFacts &table = shape_table(shape);
    for (const unsigned int size : sizes)
      types[{table.dimension, size}] = {table.dimension, table.n_vertices, shape,
                                        LocalNodes(slots.begin(), slots.begin() + size)};
  };
  add(CellShape::triangle, {0, 1, 2, 3, 4, 5}, {3, 6});
  add(CellShape::quadrilateral, {0, 1, 3, 2, 6, 5, 7, 4, 8}, {4, 8, 9});
  add(CellShape::tetrahedron, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, {4, 10});
  add(CellShape::hexahedron, {0,  1,  3,  2,  4,  5,  7,  6,  10, 9,  11, 8,  14, 13,
                              15, 12, 16, 17, 19, 18, 26, 24, 25, 22, 21, 23, 20},
      {8, 20, 27});
  for (const unsigned int size : {6, 15})
    types[{3, size}] = {3, 6, CellShape::hexahedron, LocalNodes(size), true};
  return types;
}

/// The dimension and number of nodes that a name such as c3d8r stands for, or zeros.
std::pair<unsigned int, unsigned int> inp_type_key(const std::string &name) {
  static const std::vector<std::pair<unsigned int, std::vector<std::string>>> families{
      {1, {"t2d", "t3d", "r2d", "rb2d", "rb3d", "dc1d", "rax", "b", "pipe"}},
      {2,
       {"cps", "cpe", "cpeg", "cax", "cgax", "dcax", "dc2d", "dcc2d", "ac2d", "coh2d", "m3d",
        "sfm3d", "r3d", "s", "ds", "stri"}},
      {3, {"c3d", "dc3d", "dcc3d", "ac3d", "q3d", "coh3d", "sc", "f3d"}}};
  if (name == "stri65")
    return {2, 6};
  for (const auto &[dimension, prefixes] : families)
    for (const std::string &prefix : prefixes) {
      if (name.rfind(prefix, 0) != 0)
        continue;
      const std::size_t end = name.find_first_not_of("0123456789", prefix.size());
      const auto number = to_number<unsigned int>(name.substr(prefix.size(), end - prefix.size()));
      // The digits of a beam are its dimension and its order, of which only 2 adds a node.
      if (number && (prefix == "b" || prefix == "pipe"))
        return {dimension, *number % 10 == 2 ? 3 : 2};
      if (number)
        return {dimension, *number};
    }
  return {0, 0};
}

} // namespace

std::optional<PlaneGeometry> inp_geometry(const std::string &name) {
  const auto starts = [type = folded(name)](const char *prefix) {
    return type.rfind(prefix, 0) == 0;
  };
  if (starts("cax") || starts("cgax") || starts("dcax"))
    return PlaneGeometry::axisymmetric;
  if (starts("cps") || starts("cpe"))
    return starts("cps") ? PlaneGeometry::plane_stress : PlaneGeometry::plane_strain;
  return std::nullopt;
}

std::optional<InpElementType> inp_element_type(const std::string &name,
                                               const SourceLocation &where) {
  const std::string lower_case = folded(name);
  const auto starts_with_any = [&](std::initializer_list<const char *> prefixes) {
    return std::any_of(prefixes.begin(), prefixes.end(),
                       [&](const char *prefix) { return lower_case.rfind(prefix, 0) == 0; });
  };
  if (lower_case == "d" || starts_with_any({"mass", "rotaryi", "heatcap", "spring", "dashpot",
                                            "conn", "dcoup", "gap", "dgap", "joint", "u"}))
    return std::nullopt;

  static const InpTypeTable types = make_inp_types();
  const auto key = inp_type_key(lower_case);
  if (const auto found = types.find(key); found != types.end()) {
    InpElementType type = found->second;
    type.is_shell = type.dimension == 2 && starts_with_any({"s", "ds", "m3d"});
    type.is_structural = starts_with_any({"b", "pipe", "s"}) && !starts_with_any({"sfm"});
    return type;
  }
  std::string problem = "is unknown; known ones include CPS3, CPE4, CPS8, C3D4, C3D10 and C3D8";
  if (key.first == 3 && (key.second == 5 || key.second == 13))
    problem = "is a pyramid";
  throw InputError(where,
                   "Element type " + in_quotes(name) + ' ' + problem + ". " + supported_cells);
}

} // namespace tertium
