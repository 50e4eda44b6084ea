#pragma once

#include <tertium/base/plugin.h>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace tertium {

struct SectionNode;

/// A view of one section of a parameter file. Keys and names match in any letter case and spacing.
class Section {
public:
  explicit Section(std::shared_ptr<SectionNode> node);

  /// The NAME of `subsection Solid NAME`, as the user spelt it.
  std::string name() const;

  /// The subsection with this title; an empty one if the file has none.
  Section subsection(const std::string &title) const;

  /// Every `subsection KIND NAME`, in the order of the file.
  std::vector<Section> named_subsections(const std::string &kind) const;

  /// Throws InputError for a subsection that is neither one of @p titles nor `KIND NAME`.
  void allow_subsections(const std::vector<std::string> &titles,
                         const std::vector<std::string> &kinds) const;

  /// Whether the user gave @p key a value that is not empty.
  bool has(const std::string &key) const;

  /// Whether that value is not the default either, after read().
  bool has_changed(const std::string &key) const;

  /// Where @p key is set, or else where the section opens.
  SourceLocation where(const std::string &key = "") const;

  /// Makes the plugin that @p key names, or @p fallback. read() then accepts the key.
  template <typename Interface>
  std::unique_ptr<Interface> select(const std::string &key, const std::string &fallback) const {
    return std::unique_ptr<Interface>(
        static_cast<Interface *>(select_plugin(typeid(Interface), key, fallback).release()));
  }

  /// Has all @p readers declare their keys, checks each entry and hands it to all that declare it,
  /// then calls finish_parameters() on each. Any other key is an InputError, as is any subsection
  /// unless allow_subsections() came first.
  void read(const std::vector<Plugin *> &readers) const;

private:
  std::unique_ptr<Plugin> select_plugin(std::type_index interface, const std::string &key,
                                        const std::string &fallback) const;

  std::shared_ptr<SectionNode> node;
};

/// A parsed parameter file that remembers the line of every entry.
class ParameterFile {
public:
  explicit ParameterFile(const std::filesystem::path &file);

  /// Parses @p text as if it were the content of @p file.
  ParameterFile(const std::string &text, const std::filesystem::path &file);

  /// Applies 'Section/Key=value'. A path in it is relative to the working directory.
  void set(const std::string &assignment);

  Section root() const;

  /// A file that gives the same case from any folder: all that was read, defaults included.
  std::string saved_text() const;

private:
  std::shared_ptr<SectionNode> top;
};

/// The pattern of a comma-separated list of files, which read() makes absolute; see split_list().
const dealii::Patterns::PatternBase &file_list();

/// The pattern of a list of formulas, in which read() makes the files of tables absolute.
const dealii::Patterns::PatternBase &formula_list();

/// Declares a key as add_expression() does, but leaves its text to an action of the caller's.
void declare_formula(dealii::ParameterHandler &prm, const std::string &key,
                     const std::vector<std::string> &variables, const std::string &documentation);

/// One key, for the parameter reference.
struct KeyDescription {
  std::string key;
  std::string default_value;
  std::string valid_values;
  std::string documentation;
};

/// The keys that @p plugin declares, in the order of declaration.
std::vector<KeyDescription> describe_keys(Plugin &plugin);

/// Loads a shared library of plugins. Throws InputError at @p where if that fails.
void load_plugin_library(const std::filesystem::path &file, const SourceLocation &where);

/// Throws InputError if two plugins of one kind were registered under one name.
void check_plugin_names(const SourceLocation &where);

} // namespace tertium
