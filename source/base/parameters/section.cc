#include "base/built_in.h"
#include "base/parameters/declared_keys.h"
#include "base/parameters/parameter_file.h"
#include "base/parameters/parameter_syntax.h"
#include "base/parameters/section_node.h"
#include "base/text.h"

#include <algorithm>
#include <list>

namespace tertium {
namespace {

/// The NAME in @p title if it reads `KIND NAME`, or else nothing.
std::string name_after_kind(const std::string &title, const std::string &kind) {
  const std::string start = folded(kind) + ' ';
  if (folded(title).compare(0, start.size(), start) != 0)
    return "";
  std::size_t position = 0;
  for (auto words = std::count(start.begin(), start.end(), ' '); words > 0; --words)
    position = title.find(' ', position) + 1;
  return title.substr(position);
}

std::string place_in_words(const SectionNode &section) {
  return section.title.empty() ? "at the top level" : "in " + in_quotes(section.title);
}

bool contains_folded(const std::vector<std::string> &names, const std::string &name) {
  return std::any_of(names.begin(), names.end(), [wanted = folded(name)](const auto &other) {
    return folded(other) == wanted;
  });
}

/// Advice on a wrong title. The user's NAME must not count in the search for the nearest KIND.
std::string suggest_title(const std::string &title, std::vector<std::string> titles,
                          const std::vector<std::string> &kinds) {
  std::vector<std::string> guesses = titles;
  for (const std::string &kind : kinds) {
    std::size_t name = title.find(' ');
    for (auto blanks = std::count(kind.begin(), kind.end(), ' ');
         blanks > 0 && name != std::string::npos && title.find(' ', name + 1) != std::string::npos;
         --blanks)
      name = title.find(' ', name + 1);
    if (nearest_spelling(title.substr(0, name), {kind}))
      guesses.push_back(kind + (name == std::string::npos ? " NAME" : title.substr(name)));
    titles.push_back(kind + " NAME");
  }
  const auto nearest = nearest_spelling(title, guesses);
  return (nearest ? "Did you mean " + in_quotes(*nearest) + "? " : "") + suggestion("", titles);
}

void reject_unknown_keys(const SectionNode &section, const std::list<DeclaredKeys> &readers) {
  std::vector<std::string> valid;
  std::string selected;
  for (const auto &[key, plugin] : section.selections) {
    valid.push_back(key);
    selected.append(selected.empty() ? ", with " : " and ").append(key + " = ").append(plugin);
  }
  for (const DeclaredKeys &reader : readers)
    for (const DeclaredKeys::Key &key : reader.keys())
      if (!contains_folded(valid, key.name))
        valid.push_back(key.name);
  for (const ParameterEntry &entry : section.entries)
    if (!entry.unsets && !contains_folded(valid, entry.key))
      throw InputError(entry.where, "There is no key " + in_quotes(entry.key) + ' ' +
                                        place_in_words(section) + selected + ". " +
                                        suggestion(entry.key, valid));
}

/// Hands the user's value to @p reader, and returns the value that the key now has.
std::string apply_entry(const SectionNode &section, DeclaredKeys &reader,
                        const DeclaredKeys::Key &key) {
  const ParameterEntry *entry = section.find_entry(key.name);
  if (entry != nullptr && entry->touches_comment && key.type.is_free_text())
    throw ambiguous_comment(entry->where, entry->value);
  if (entry != nullptr && !entry->value.empty())
    return reader.set(key, entry->value, entry->folder);
  if (key.type.is_path() && !key.default_value.empty())
    return reader.set(key, key.default_value, section.main_folder);
  return key.default_value;
}

void record_value(SectionNode &section, const std::string &key, const std::string &value) {
  const auto has_key = [&key](const auto &line) { return folded(line.first) == folded(key); };
  if (std::any_of(section.selections.begin(), section.selections.end(), has_key))
    return;
  const auto earlier = std::find_if(section.values.begin(), section.values.end(), has_key);
  const ParameterEntry *entry = section.find_entry(key);
  if (earlier == section.values.end())
    section.values.emplace_back(key, value);
  else if (earlier->second != value && (entry == nullptr || entry->value.empty()))
    earlier->second.clear(); // Two readers differ on the default, so saving it would change one.
}

} // namespace

Section::Section(std::shared_ptr<SectionNode> node) : node(std::move(node)) {}

std::string Section::name() const {
  return node->name;
}

Section Section::subsection(const std::string &title) const {
  auto child = node->find_child(title);
  if (!child) {
    child = node->open_child(title, node->main_file);
    child->is_implied = true;
  }
  child->title = title;
  return Section(child);
}

std::vector<Section> Section::named_subsections(const std::string &kind) const {
  std::vector<Section> sections;
  for (const auto &child : node->children)
    if (const std::string name = name_after_kind(child->title, kind); !name.empty()) {
      child->name = name;
      child->title = (kind + ' ').append(name);
      sections.emplace_back(child);
    }
  return sections;
}

void Section::allow_subsections(const std::vector<std::string> &titles,
                                const std::vector<std::string> &kinds) const {
  for (const auto &child : node->children) {
    const std::string &title = child->title;
    const auto names_it = [&title](const auto &kind) {
      return !name_after_kind(title, kind).empty();
    };
    if (child->is_implied || contains_folded(titles, title) ||
        std::any_of(kinds.begin(), kinds.end(), names_it))
      continue;
    if (contains_folded(kinds, title))
      throw InputError(child->where, "This section needs a name of your choice, as in " +
                                         in_quotes("subsection " + title + " NAME") + '.');
    throw InputError(child->where, "There is no section " + in_quotes(title) + ' ' +
                                       place_in_words(*node) + ". " +
                                       (titles.empty() && kinds.empty()
                                            ? "Only keys are valid here; is an 'end' misplaced?"
                                            : suggest_title(title, titles, kinds)));
  }
  node->subsections_checked = true;
}

bool Section::has(const std::string &key) const {
  const ParameterEntry *entry = node->find_entry(key);
  return entry != nullptr && !entry->value.empty();
}

SourceLocation Section::where(const std::string &key) const {
  const ParameterEntry *entry = node->find_entry(key);
  return entry != nullptr ? entry->where : node->where;
}

std::unique_ptr<Plugin> Section::select_plugin(const std::type_index interface,
                                               const std::string &key,
                                               const std::string &fallback) const {
  const std::string wanted = has(key) ? node->find_entry(key)->value : fallback;
  std::vector<std::string> names;
  for (const auto &[name, plugin] : registered_plugins(interface)) {
    if (folded(name) == folded(wanted)) {
      const std::pair selection(key, name);
      if (std::count(node->selections.begin(), node->selections.end(), selection) == 0)
        node->selections.push_back(selection);
      if (name != fallback)
        node->changed.insert(key);
      return plugin.create();
    }
    names.push_back(name);
  }
  throw InputError(where(key), (wanted.empty() ? "'" + key + "' is missing and has no default. "
                                               : "Bad value for '" + key +
                                                     "': " + in_quotes(wanted) + " is unknown. ") +
                                   suggestion(wanted, names));
}

bool Section::has_changed(const std::string &key) const {
  return node->changed.count(key) > 0;
}

void Section::read(const std::vector<Plugin *> &readers) const {
  if (!node->subsections_checked)
    allow_subsections({}, {});
  try {
    std::list<DeclaredKeys> declarations;
    for (Plugin *reader : readers) {
      DeclaredKeys &declared = declarations.emplace_back(*reader);
      if (dynamic_cast<Yielding *>(reader) != nullptr)
        for (Plugin *other : readers)
          if (other != reader)
            declared.yield_to(DeclaredKeys(*other));
    }
    reject_unknown_keys(*node, declarations);
    for (DeclaredKeys &reader : declarations)
      for (const DeclaredKeys::Key &key : reader.keys()) {
        const std::string value = apply_entry(*node, reader, key);
        record_value(*node, key.name, value);
        if (has(key.name) && value != key.default_value)
          node->changed.insert(key.name);
      }
    for (Plugin *reader : readers)
      reader->finish_parameters();
  } catch (const ParameterError &error) {
    // Without a line, only the title tells the user where the key belongs.
    const bool needs_title = !node->title.empty() && node->find_entry(error.key) == nullptr;
    throw InputError(where(error.key),
                     (needs_title ? "In " + in_quotes(node->title) + ": " : "") + error.what());
  }
}

} // namespace tertium
