#include "mesh/readers/common/skipped_input.h"

#include "base/text.h"

#include <boost/algorithm/string/join.hpp>

#include <algorithm>
#include <array>
#include <filesystem>

namespace tertium {
namespace {

constexpr std::size_t most_listed_names = 10;

/// By kind.
constexpr std::array<const char *, 8> skipped_input_sentences{
    "The mesh file's constraints are skipped: %s. Parts are bonded only where they share nodes.",
    "The mesh file's rigid parts are skipped: %s. Mesh a rigid tool as a solid, and prescribe its "
    "displacement.",
    "Some of the mesh file's elements are no solids, so they add no stiffness or mass and conduct "
    "no heat: %s.",
    "Bodies that are only surfaces are not meshed: %s. Thicken them, or sew them into solids.",
    "Some of the mesh file's elements are solved as ordinary solids, without their own behaviour: "
    "%s.",
    "The mesh file's contacts are skipped: %s. Parts touch only through a 'Third medium'.",
    "The mesh file's changes to its own mesh are skipped: %s. All cells are used as they are "
    "listed.",
    "Only the mesh is read, and these are skipped: %s. Materials, supports and loads come from the "
    "parameter file."};

} // namespace

void SkippedInput::add(Kind kind, const std::string &name, const SourceLocation &where) {
  Items &named = items[kind];
  ++named.try_emplace(name, Item{where, named.size(), 0}).first->second.count;
}

std::string SkippedInput::listed(const Items &named) {
  std::vector<std::string> texts(std::min(named.size(), most_listed_names));
  for (const auto &[name, item] : named) {
    if (item.rank >= texts.size())
      continue;
    // The first path is enough to find the others.
    const SourceLocation brief{std::filesystem::path(item.first.file).filename().string(),
                               item.first.line};
    texts[item.rank] = name + " at " + (item.rank == 0 ? item.first : brief).text() +
                       (item.count > 1 ? formatted(" (%u in all)", item.count) : "");
  }
  if (named.size() > texts.size())
    texts.push_back(formatted("and %u more", named.size() - texts.size()));
  return boost::join(texts, ", ");
}

std::vector<std::string> SkippedInput::notices() const {
  std::vector<std::string> sentences;
  for (const auto &[kind, named] : items)
    sentences.push_back(formatted(skipped_input_sentences[kind], listed(named)));
  return sentences;
}

std::string stiffer_cells_notice(const std::string &type, const SourceLocation &where) {
  return formatted("The %s cells at %s are solved as plain, fully integrated linear cells (C3D8 or "
                   "CPE4), which can be several times too stiff in bending. Give their Solid "
                   "'Formulation = incompatible modes', or set 'Degree = 2'.",
                   type, where.text());
}

} // namespace tertium
