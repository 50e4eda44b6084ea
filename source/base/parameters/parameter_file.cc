#include "base/parameters/parameter_file.h"

#include "base/parameters/parameter_syntax.h"
#include "base/parameters/section_node.h"
#include "base/text.h"

#include <algorithm>

namespace tertium {
namespace {

/// The position of the '/' that ends the first section title in @p path, if there is one. Titles
/// that exist may themselves hold '/' and '='.
std::size_t end_of_title(const SectionNode &parent, const std::string &path) {
  for (std::size_t slash = path.rfind('/'); slash != std::string::npos && slash > 0;
       slash = path.rfind('/', slash - 1))
    if (parent.find_child(path.substr(0, slash)))
      return slash;
  const std::size_t slash = path.find('/');
  return slash < path.find('=') ? slash : std::string::npos;
}

std::string saved_section(const SectionNode &section, const std::string &indent) {
  auto lines = section.selections;
  std::copy_if(section.values.begin(), section.values.end(), std::back_inserter(lines),
               [](const auto &line) { return !line.second.empty(); });
  std::size_t width = 0;
  for (const auto &line : lines)
    width = std::max(width, line.first.size());

  std::string text;
  for (const auto &[key, value] : lines) {
    text.append(indent).append("set ").append(key).append(width - key.size(), ' ');
    text.append(" = ").append(escape_parameter_text(value)).append("\n");
  }
  for (const auto &child : section.children) {
    const std::string body = saved_section(*child, indent + "  ");
    if (body.empty() && child->is_implied)
      continue;
    text.append(text.empty() ? "" : "\n").append(indent).append("subsection ");
    text.append(escape_parameter_text(child->title)).append("\n");
    text.append(body).append(indent).append("end\n");
  }
  return text;
}

} // namespace

ParameterFile::ParameterFile(const std::filesystem::path &file)
    : ParameterFile(read_bytes(file, max_parameter_bytes), file) {}

ParameterFile::ParameterFile(const std::string &text, const std::filesystem::path &file)
    : top(std::make_shared<SectionNode>()) {
  top->where = top->main_file = {file.string()};
  top->main_folder = std::filesystem::absolute(file).parent_path();
  parse_parameter_text(text, file, *top);
  if (top->entries.empty() && top->children.empty())
    throw InputError(top->where, "The file is empty, or holds only comments. A case needs lines "
                                 "such as 'set KEY = VALUE'; --print-parameters lists the keys.");
}

void ParameterFile::set(const std::string &assignment) {
  const SourceLocation where{"--set " + in_quotes(assignment)};
  const auto malformed = [&where](const std::string &cause) {
    return InputError(where, cause + " Write --set 'Section/Key=value', or 'Key=value' for a key "
                                     "outside any section.");
  };
  std::string rest = trimmed(assignment);
  if (rest.find_first_of({'\r', '\n', '\0'}) != std::string::npos)
    throw malformed("It is not a single line of text.");

  SectionNode *section = top.get();
  for (std::size_t slash = 0; (slash = end_of_title(*section, rest)) != std::string::npos;) {
    const std::string title = trimmed(rest.substr(0, slash));
    if (title.empty())
      throw malformed("A section title is missing.");
    section = section->open_child(title, where).get();
    rest.erase(0, slash + 1);
  }

  const std::size_t equals = rest.find('=');
  const std::string key = single_spaced(rest.substr(0, equals));
  if (equals == std::string::npos || key.empty())
    throw malformed(key.empty() ? "The key is missing." : "The '=' is missing.");
  ParameterEntry entry{key, trimmed(rest.substr(equals + 1)), where,
                       std::filesystem::current_path()};
  entry.unsets = entry.value.empty() && section->find_entry(key) != nullptr;
  section->put(entry);
}

Section ParameterFile::root() const {
  return Section(top);
}

std::string ParameterFile::saved_text() const {
  return saved_section(*top, "");
}

} // namespace tertium
