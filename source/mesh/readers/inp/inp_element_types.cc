#include "mesh/readers/inp/inp_element_types.h"

#include "base/number_text.h"
#include "base/text.h"
#include "mesh/readers/common/starts_with_any.h"
#include "mesh/readers/mesh_readers.h"

namespace tertium {
namespace {

/// By dimension and number of nodes.
const std::map<std::pair<unsigned int, unsigned int>, ElementShape> inp_shapes{
    {{1, 2}, ElementShape::line},          {{1, 3}, ElementShape::line},
    {{2, 3}, ElementShape::triangle},      {{2, 6}, ElementShape::triangle},
    {{2, 4}, ElementShape::quadrilateral}, {{2, 8}, ElementShape::quadrilateral},
    {{2, 9}, ElementShape::quadrilateral}, {{3, 4}, ElementShape::tetrahedron},
    {{3, 10}, ElementShape::tetrahedron},  {{3, 6}, ElementShape::wedge},
    {{3, 15}, ElementShape::wedge},        {{3, 8}, ElementShape::hexahedron},
    {{3, 20}, ElementShape::hexahedron},   {{3, 27}, ElementShape::hexahedron}};

/// Cells with incompatible modes (I) or reduced integration (R), and continuum shells.
bool is_made_for_bending(const std::string &lower_case) {
  return starts_with_any(lower_case, {"sc", "css"}) ||
         (starts_with_any(lower_case, {"c3d", "cps", "cpe", "cax", "cgax"}) &&
          lower_case.find_first_of("ir", lower_case.find_last_of("0123456789")) !=
              std::string::npos);
}

/// The dimension and number of nodes that a name such as c3d8r stands for, or zeros.
std::pair<unsigned int, unsigned int> inp_type_key(const std::string &name) {
  static const std::vector<std::pair<unsigned int, std::vector<std::string>>> families{
      {1, {"t2d", "t3d", "r2d", "rb2d", "rb3d", "dc1d", "rax", "b", "pipe"}},
      {2,
       {"cps", "cpe", "cpeg", "cax", "cgax", "dcax", "dc2d", "dcc2d", "ac2d", "coh2d", "m3d",
        "sfm3d", "r3d", "s", "ds", "stri"}},
      {3, {"c3d", "dc3d", "dcc3d", "ac3d", "q3d", "coh3d", "sc", "css", "f3d"}}};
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
  const std::string type = folded(name);
  if (starts_with_any(type, {"cax", "cgax", "dcax"}))
    return PlaneGeometry::axisymmetric;
  if (starts_with_any(type, {"cpe"}))
    return PlaneGeometry::plane_strain;
  if (starts_with_any(type, {"cps", "m3d", "s3", "s4", "s6", "s8", "s9", "stri"}))
    return PlaneGeometry::plane_stress;
  return std::nullopt;
}

std::optional<InpElementType> inp_element_type(const std::string &name,
                                               const SourceLocation &where) {
  const std::string lower_case = folded(name);
  if (lower_case == "d" ||
      starts_with_any(lower_case, {"mass", "rotaryi", "heatcap", "spring", "dashpot", "conn",
                                   "dcoup", "gap", "dgap", "joint", "u"}))
    return std::nullopt;

  const auto key = inp_type_key(lower_case);
  if (const auto found = inp_shapes.find(key); found != inp_shapes.end()) {
    InpElementType type{name, where, found->second, key.second};
    type.is_shell = key.first == 2 && starts_with_any(lower_case, {"s", "ds", "m3d"});

    // Gmsh writes the faces of a volume as CPS.
    if (!starts_with_any(lower_case, {"cps", "sfm"}))
      type.loss = starts_with_any(lower_case, {"r"}) ? SkippedInput::rigid : SkippedInput::no_solid;
    type.is_special = starts_with_any(lower_case, {"r", "coh", "ac", "f3d", "dcc", "cpeg", "cgax"});
    type.bends_better = type.n_nodes == vertex_count(type.shape) && is_made_for_bending(lower_case);
    return type;
  }
  std::string problem = "is unknown; known ones include CPS3, CPE4, CPS8, C3D4, C3D10 and C3D8";
  if (key.first == 3 && (key.second == 5 || key.second == 13))
    problem = "is a pyramid";
  throw InputError(where,
                   "Element type " + in_quotes(name) + ' ' + problem + ". " + supported_cells);
}

} // namespace tertium
