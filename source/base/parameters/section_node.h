#pragma once

#include <tertium/base/errors.h>

#include <filesystem>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace tertium {

/// One `set` line or `--set` argument.
struct ParameterEntry {
  std::string key;
  std::string value;
  SourceLocation where;
  std::filesystem::path folder; ///< Where a relative path in the value starts.
  bool touches_comment = false; ///< As in `a#b.msh`, where the '#' may not be meant as a comment.
  unsigned int file_number = 0; ///< Files are numbered in the order in which they are opened.
  bool unsets = false;          ///< It takes back a line of the file, whatever that line's key.
};

/// A section as the user wrote it, and what reading has made of it.
struct SectionNode {
  /// The entry for @p key in any spelling, or null.
  const ParameterEntry *find_entry(const std::string &key) const;

  /// Adds @p entry, or replaces the one with its key.
  void put(const ParameterEntry &entry);

  /// The subsection with this title in any spelling, or null.
  std::shared_ptr<SectionNode> find_child(const std::string &child_title) const;

  /// The subsection with this title, which is added if it is new.
  std::shared_ptr<SectionNode> open_child(const std::string &child_title,
                                          const SourceLocation &location);

  std::string title; ///< Empty at the top level.
  std::string name;  ///< The NAME of `KIND NAME`.
  SourceLocation where;
  SourceLocation main_file;
  std::filesystem::path main_folder;
  unsigned int depth = 0;
  std::vector<ParameterEntry> entries;
  std::vector<std::shared_ptr<SectionNode>> children;

  bool is_implied = false; ///< The program asked for it, but the user did not write it.
  bool subsections_checked = false;
  std::vector<std::pair<std::string, std::string>> selections; ///< Key and plugin name.
  std::vector<std::pair<std::string, std::string>> values;     ///< All other keys, once read.
  std::set<std::string> changed; ///< The keys of both that differ from their defaults.

private:
  std::map<std::string, std::size_t> entry_index;
  std::map<std::string, std::size_t> child_index;
};

} // namespace tertium
