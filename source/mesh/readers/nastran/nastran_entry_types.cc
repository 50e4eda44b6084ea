#include "mesh/readers/nastran/nastran_entry_types.h"

#include "mesh/readers/common/starts_with_any.h"

#include <numeric>

namespace tertium {
namespace {

std::map<std::string, NastranElementType> make_nastran_types() {
  std::map<std::string, NastranElementType> types;
  const auto add = [&](std::initializer_list<const char *> names, ElementShape shape,
                       const LocalNodes &places, std::optional<PlaneGeometry> geometry = {}) {
    for (const char *name : names)
      types.emplace(name, NastranElementType{name, shape, places, geometry});
  };
  const auto first = [](unsigned int count) {
    LocalNodes places(count);
    std::iota(places.begin(), places.end(), 0);
    return places;
  };
  constexpr ElementShape triangle = ElementShape::triangle, quad = ElementShape::quadrilateral;
  constexpr PlaneGeometry stress = PlaneGeometry::plane_stress,
                          strain = PlaneGeometry::plane_strain, round = PlaneGeometry::axisymmetric;
  add({"CBAR", "CBEAM", "CROD", "CTUBE"}, ElementShape::line, first(2));
  add({"CTRIA3", "CTRIAR", "CPLSTS3"}, triangle, first(3), stress);
  add({"CTRIA6", "CPLSTS6"}, triangle, first(6), stress);
  add({"CQUAD4", "CQUADR", "CPLSTS4"}, quad, first(4), stress);
  add({"CQUAD8", "CPLSTS8"}, quad, first(8), stress);
  add({"CQUAD", "CQUAD9"}, quad, first(9), strain);
  add({"CPLSTN3"}, triangle, first(3), strain);
  add({"CPLSTN6", "CTPSTN"}, triangle, first(6), strain);
  add({"CPLSTN4"}, quad, first(4), strain);
  add({"CPLSTN8", "CQPSTN"}, quad, first(8), strain);
  add({"CTRAX3"}, triangle, first(3), round);
  add({"CTRAX6", "CTRIAX"}, triangle, first(6), round);
  add({"CTRIAX6", "CTAXI"}, triangle, {0, 2, 4, 1, 3, 5}, round);
  add({"CQUADX4"}, quad, first(4), round);
  add({"CQUADX8"}, quad, first(8), round);
  add({"CQUADX"}, quad, first(9), round);
  add({"CQAXI"}, quad, {0, 2, 4, 6, 1, 3, 5, 7}, round);

  // The name with an underscore is what meshio writes for 10 nodes.
  add({"CTETRA", "CTETRA_"}, ElementShape::tetrahedron, first(10));

  // Nastran has the nodes on the upright edges before those of the top.
  add({"CPENTA"}, ElementShape::wedge, {0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11});
  add({"CHEXA"}, ElementShape::hexahedron,
      {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15});
  return types;
}

} // namespace

const NastranElementType *nastran_element_type(const std::string &name) {
  static const std::map<std::string, NastranElementType> types = make_nastran_types();
  const auto found = types.find(name);
  return found == types.end() ? nullptr : &found->second;
}

bool is_nastran_section(const std::string &name) {
  return starts_with_any(name, {"PBAR", "PBEAM", "PBCOMP", "PBMSECT", "PBRSECT", "PROD", "PTUBE",
                                "PSHELL", "PCOMP", "PLPLANE", "PPLANE"});
}

std::optional<SkippedInput::Kind> skipped_nastran_kind(const std::string &name) {
  if (starts_with_any(name,
                      {"PARAM", "MDLPRM", "PLOTEL", "SET", "SPOINT", "EIG", "NLPARM", "ECHO"}))
    return std::nullopt;
  if (starts_with_any(name, {"RBE", "RBAR", "RROD", "RJOINT", "RTRPLT", "RSPLINE", "RSSCON", "MPC",
                             "BG", "TIE", "BOLT", "CINTC", "CWELD", "CFAST", "CSEAM"}))
    return SkippedInput::joint;
  if (starts_with_any(name, {"BC", "BSURF", "BSCON", "BLSEG", "CONTACT"}))
    return SkippedInput::contact;

  // The names of elements start with a C, for connection.
  if (starts_with_any(name, {"C", "GENEL"}) &&
      !starts_with_any(name, {"CORD", "CONV", "CLOAD", "CREEP"}))
    return SkippedInput::no_solid;
  return SkippedInput::case_data;
}

} // namespace tertium
