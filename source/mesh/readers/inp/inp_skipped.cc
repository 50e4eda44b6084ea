#include "mesh/readers/inp/inp_skipped.h"

#include "base/text.h"

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <set>

namespace tertium {
namespace {

std::optional<SkippedInput::Kind> skipped_keyword_kind(const std::string &name) {
  static const std::set<std::string> of_mesh{"node", "element",  "nset",     "elset", "surface",
                                             "part", "assembly", "instance", "system"},
      idle{"heading", "preprint", "step", "static", "restart", "controls", "monitor", "parameter"};
  const auto holds_any = [&](std::initializer_list<const char *> words) {
    return std::any_of(words.begin(), words.end(),
                       [&](const char *word) { return boost::contains(name, word); });
  };
  if (of_mesh.count(name) > 0 || idle.count(name) > 0 || boost::starts_with(name, "end") ||
      boost::ends_with(name, "print") || boost::ends_with(name, "output") ||
      boost::ends_with(name, "file"))
    return std::nullopt;
  if (name == "tie" || name == "mpc" || name == "kinematic" || name == "distributing" ||
      name == "equation" || name == "rigidbody" ||
      holds_any({"coupling", "embedded", "fastener", "pre-tension", "cyclicsymmetry"}))
    return SkippedInput::joint;
  if (name == "rigidsurface")
    return SkippedInput::rigid;
  if (holds_any({"contact"}))
    return SkippedInput::contact;
  if (holds_any({"modelchange", "imperfection", "adjust", "clearance", "symmetricmodel"}))
    return SkippedInput::mesh_change;
  return SkippedInput::case_data;
}

} // namespace

void note_if_skipped(const InpKeyword &keyword, const SourceLocation &where,
                     SkippedInput &skipped) {
  const std::string type = folded(keyword.value("type"));
  if (keyword.name != "surface") {
    if (const auto kind = skipped_keyword_kind(keyword.name))
      skipped.add(*kind, keyword.spelling, where);
  } else if (type == "segments" || type == "cylinder" || type == "revolution") {
    skipped.add(SkippedInput::rigid, "an analytical " + keyword.spelling, where);
  } else if (!is_mesh_surface(keyword)) {
    skipped.add(SkippedInput::case_data, keyword.spelling, where);
  }
}

bool is_mesh_surface(const InpKeyword &keyword) {
  const std::string type = keyword.has("type") ? folded(keyword.value("type")) : "element";
  return (type == "element" || type == "node") && !keyword.has("crop");
}

} // namespace tertium
