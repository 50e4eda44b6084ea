#include "base/parameters/section_node.h"

#include "base/text.h"

namespace tertium {

const ParameterEntry *SectionNode::find_entry(const std::string &key) const {
  const auto found = entry_index.find(folded(key));
  return found == entry_index.end() ? nullptr : &entries[found->second];
}

void SectionNode::put(const ParameterEntry &entry) {
  const auto [found, is_new] = entry_index.emplace(folded(entry.key), entries.size());
  if (is_new)
    entries.push_back(entry);
  else
    entries[found->second] = entry;
}

std::shared_ptr<SectionNode> SectionNode::find_child(const std::string &child_title) const {
  const auto found = child_index.find(folded(child_title));
  return found == child_index.end() ? nullptr : children[found->second];
}

std::shared_ptr<SectionNode> SectionNode::open_child(const std::string &child_title,
                                                     const SourceLocation &location) {
  constexpr unsigned int max_depth = 32;
  if (auto existing = find_child(child_title))
    return existing;
  if (depth == max_depth)
    throw InputError(location, "Sections are nested more than " + std::to_string(max_depth) +
                                   " deep. Close each with 'end'.");
  auto child = std::make_shared<SectionNode>();
  child->title = single_spaced(child_title);
  child->name = child->title;
  child->where = location;
  child->main_file = main_file;
  child->main_folder = main_folder;
  child->depth = depth + 1;
  child_index.emplace(folded(child_title), children.size());
  children.push_back(child);
  return child;
}

} // namespace tertium
