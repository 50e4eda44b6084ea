#include "base/parameters/parameter_syntax.h"

#include "base/number_text.h"
#include "base/parameters/value_type.h"
#include "base/text.h"

#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <optional>
#include <sstream>

namespace tertium {
namespace {

constexpr std::size_t max_parameter_include_depth = 32;
constexpr unsigned int max_parameter_files = 1000;

/// A line with its continuations and without its comment.
struct Statement {
  std::string text;
  SourceLocation where;
  bool touches_comment = false;
};

bool ends_in_white_space(const std::string &text) {
  return trimmed('.' + text).size() <= text.size();
}

/// Adds one line to @p statement, and says whether the next one continues it.
bool append_line(const std::string &line, Statement &statement) {
  std::size_t hash = line.find('#');
  while (hash != std::string::npos && hash > 0 && line[hash - 1] == '\\')
    hash = line.find('#', hash + 1);
  const std::string code = line.substr(0, hash);
  statement.text += boost::replace_all_copy(code, "\\#", "#");
  if (hash != std::string::npos) {
    statement.touches_comment = !code.empty() && !ends_in_white_space(code) &&
                                hash + 1 < line.size() && line[hash + 1] != ' ';
    return false;
  }
  const bool continues = !code.empty() && code.back() == '\\';
  if (continues)
    statement.text.pop_back();
  return continues;
}

/// That of a line such as `#from 12 job.inp`, with which a generated file names its source.
std::optional<SourceLocation> origin_in(const std::string &line) {
  constexpr std::string_view opening = "#from ";
  const std::size_t blank = line.find(' ', opening.size());
  if (line.compare(0, opening.size(), opening) != 0 || blank == std::string::npos)
    return std::nullopt;
  const auto number = to_number<unsigned int>(line.substr(opening.size(), blank - opening.size()));
  return number ? std::optional(SourceLocation{line.substr(blank + 1), *number}) : std::nullopt;
}

std::vector<Statement> split_statements(const std::string &text, const std::string &file) {
  std::vector<Statement> statements;
  std::istringstream lines(text);
  Statement current;
  bool continues = false;
  unsigned int number = 0;
  std::optional<SourceLocation> origin;
  const bool is_generated = text.rfind(generated_parameters, 0) == 0;
  const auto finish = [&] {
    current.text = trimmed(current.text);
    if (!current.text.empty())
      statements.push_back(current);
  };
  for (std::string line; std::getline(lines, line);) {
    ++number;
    if (line.find('\0') != std::string::npos)
      throw InputError({file, number}, "This is binary data. A parameter file is plain text.");
    if (const auto named = is_generated ? origin_in(line) : std::nullopt)
      origin = named;
    if (!continues)
      current = Statement{"", origin.value_or(SourceLocation{file, number})};
    continues = append_line(trimmed(line), current);
    if (!continues)
      finish();
  }
  if (continues)
    finish();
  return statements;
}

/// The keyword that starts @p text, in lower case, and the rest.
std::pair<std::string, std::string> split_keyword(const std::string &text) {
  const std::string spaced = single_spaced(text);
  const std::string word = spaced.substr(0, spaced.find(' '));
  if (text.compare(0, word.size(), word) != 0)
    return {folded(word), trimmed(spaced.substr(word.size()))};
  return {folded(word), trimmed(text.substr(word.size()))};
}

class ParameterParser {
public:
  void parse(const std::string &bytes, const std::filesystem::path &file, SectionNode &section) {
    total_bytes += bytes.size();
    if (total_bytes > max_parameter_bytes)
      throw InputError({file.string()}, "The parameters exceed the limit of " +
                                            std::to_string(max_parameter_bytes) + " bytes.");
    OpenFile current{std::filesystem::absolute(file).parent_path(), n_files++, &section, {}};
    include_chain.push_back(file);
    for (const Statement &statement : split_statements(decode_text(bytes), file.string()))
      execute(statement, current);
    include_chain.pop_back();
    if (!current.sections.empty())
      throw InputError(current.sections.back().second,
                       "The section " + in_quotes(current.section().title) +
                           " is never closed. Add 'end' after its last line.");
  }

private:
  struct OpenFile {
    std::filesystem::path folder;
    unsigned int number;
    SectionNode *outermost;
    std::vector<std::pair<SectionNode *, SourceLocation>> sections;

    SectionNode &section() const { return sections.empty() ? *outermost : *sections.back().first; }
  };

  void execute(const Statement &statement, OpenFile &file) {
    const auto [keyword, rest] = split_keyword(statement.text);
    if (keyword == "set")
      set(statement, rest, file);
    else if (keyword == "end")
      close_section(statement, rest, file);
    else if (keyword != "subsection" && keyword != "include")
      reject(statement, keyword);
    else if (rest.empty())
      throw InputError(statement.where, "A name must follow '" + keyword + "'.");
    else if (statement.touches_comment)
      throw ambiguous_comment(statement.where, rest);
    else if (keyword == "include")
      include(statement.where, resolve_user_path(rest, file.folder), file.section());
    else
      file.sections.emplace_back(file.section().open_child(rest, statement.where).get(),
                                 statement.where);
  }

  [[noreturn]] static void reject(const Statement &statement, const std::string &keyword) {
    const bool assigns = statement.text.find('=') != std::string::npos;
    throw InputError(statement.where,
                     "A line cannot start with " + in_quotes(keyword) + ". " +
                         (assigns ? "A key is given as 'set KEY = VALUE'. " : "") +
                         suggestion(keyword, {"set", "subsection", "end", "include", "# comment"}));
  }

  static void set(const Statement &statement, const std::string &assignment, const OpenFile &file) {
    const std::size_t equals = assignment.find('=');
    const std::string key = single_spaced(assignment.substr(0, equals));
    if (equals == std::string::npos || key.empty())
      throw InputError(statement.where, in_quotes(statement.text) + " has no " +
                                            (key.empty() ? "key" : "'='") +
                                            ". Write 'set KEY = VALUE'.");
    // A file may override the files that it has included, which were opened after it.
    const ParameterEntry *earlier = file.section().find_entry(key);
    if (earlier != nullptr && earlier->file_number <= file.number)
      throw InputError(statement.where, in_quotes(key) + " is set twice, here and at " +
                                            earlier->where.text() + ". Keep one of the two.");
    file.section().put({key, trimmed(assignment.substr(equals + 1)), statement.where, file.folder,
                        statement.touches_comment, file.number});
  }

  static void close_section(const Statement &statement, const std::string &rest, OpenFile &file) {
    if (!rest.empty())
      throw InputError(statement.where, "'end' is followed by " + in_quotes(rest) +
                                            ". Only a comment, starting with '#', may follow it.");
    if (file.sections.empty())
      throw InputError(statement.where, "This 'end' closes no section. Remove it, or add the "
                                        "'subsection' line that it belongs to.");
    file.sections.pop_back();
  }

  void include(const SourceLocation &where, const std::filesystem::path &file,
               SectionNode &section) {
    std::string cycle;
    std::error_code ignored;
    for (const std::filesystem::path &open : include_chain)
      if (!cycle.empty() || std::filesystem::equivalent(open, file, ignored))
        cycle += open.filename().string() + " -> ";
    if (!cycle.empty())
      throw InputError(where, "The includes form a cycle: " + cycle + file.filename().string() +
                                  ". Remove one of them.");
    if (include_chain.size() > max_parameter_include_depth || n_files > max_parameter_files)
      throw InputError(where, "Too many includes. The limits are a depth of " +
                                  std::to_string(max_parameter_include_depth) + " and " +
                                  std::to_string(max_parameter_files) + " files in all.");
    std::string bytes;
    try {
      bytes = read_bytes(file, max_parameter_bytes);
    } catch (const InputError &error) {
      throw InputError(where, std::string("Cannot include ") + error.what());
    }
    parse(bytes, file, section);
  }

  std::vector<std::filesystem::path> include_chain;
  std::uintmax_t total_bytes = 0;
  unsigned int n_files = 0;
};

} // namespace

void parse_parameter_text(const std::string &bytes, const std::filesystem::path &file,
                          SectionNode &top) {
  ParameterParser().parse(bytes, file, top);
}

std::string escape_parameter_text(const std::string &text) {
  // A comment keeps a final backslash from joining the next line.
  const bool ends_in_backslash = !text.empty() && text.back() == '\\';
  return boost::replace_all_copy(text, "#", "\\#") + (ends_in_backslash ? " #" : "");
}

InputError ambiguous_comment(const SourceLocation &where, const std::string &text) {
  return {where, "The '#' directly after " + in_quotes(text) +
                     " would cut the name short. Write '\\#' if it is part of the name, or put a "
                     "space before it if it starts a comment."};
}

} // namespace tertium
