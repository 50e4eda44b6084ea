#include "base/number_text.h"
#include "base/text.h"
#include "mesh/mesh_tools.h"

#include <algorithm>

namespace tertium {
namespace {

/// The groups that @p word stands for: by exact name, else by name in any case, else by number.
template <typename Group>
std::vector<unsigned int> groups_called(const std::vector<Group> &groups, const std::string &word) {
  std::vector<unsigned int> found;
  const auto collect = [&](const auto &matches) {
    for (unsigned int g = 0; g < groups.size(); ++g)
      if (matches(groups[g]))
        found.push_back(g);
    return !found.empty();
  };
  const std::string key = folded(word);
  if (key.empty() || collect([&](const Group &group) { return group.name == word; }) ||
      collect([&](const Group &group) { return folded(group.name) == key; }))
    return found;
  if (const std::optional<int> number = to_number<int>(word); number && *number >= 0)
    collect([&](const Group &group) { return group.number == *number; });
  return found;
}

template <typename Group>
std::string valid_group_names(const std::vector<Group> &groups, const std::string &word) {
  if (groups.empty())
    return "It has none at all.";
  std::vector<std::string> names;
  names.reserve(groups.size());
  for (const Group &group : groups) {
    const std::string name = label(group);
    names.push_back(name.find(',') == std::string::npos ? name : '"' + name + '"');
  }
  return suggestion(word, names);
}

template <typename Group>
std::vector<unsigned int> groups_for_item(const std::vector<Group> &groups, const std::string &kind,
                                          const std::string &item, const SourceLocation &where) {
  std::vector<unsigned int> found = groups_called(groups, item);
  if (found.empty())
    throw InputError(where, "The mesh has no " + kind + " '" + item + "'. " +
                                valid_group_names(groups, item));
  for (const unsigned int g : found)
    if (groups[g].name != groups[found[0]].name && folded(groups[g].name) == folded(item))
      throw InputError(where, "'" + item + "' could be the " + kind + " '" + groups[found[0]].name +
                                  "' or '" + groups[g].name +
                                  "'. Spell it exactly as one of them.");
  return found;
}

template <typename Group>
std::vector<unsigned int> find_groups(const std::vector<Group> &groups, const std::string &kind,
                                      const std::string &list, const SourceLocation &where) {
  const std::string whole = trimmed(list);
  const std::vector<std::string> items =
      groups_called(groups, whole).empty() ? split_list(whole) : std::vector<std::string>{whole};
  std::vector<unsigned int> selected;
  for (const std::string &item : items) {
    for (const unsigned int g : groups_for_item(groups, kind, item, where))
      if (std::find(selected.begin(), selected.end(), g) == selected.end())
        selected.push_back(g);
  }
  if (selected.empty())
    throw InputError(where, "No " + kind + " is named. " + valid_group_names(groups, ""));
  return selected;
}

} // namespace

std::vector<unsigned int> find_regions(const MeshOutline &mesh, const std::string &list,
                                       const SourceLocation &where) {
  return find_groups(mesh.regions, "region", list, where);
}

std::vector<unsigned int> find_face_groups(const MeshOutline &mesh, const std::string &list,
                                           const SourceLocation &where) {
  return find_groups(mesh.face_groups, "face group", list, where);
}

} // namespace tertium
