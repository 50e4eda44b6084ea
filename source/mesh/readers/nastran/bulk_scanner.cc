#include "mesh/readers/nastran/bulk_scanner.h"

#include "base/number_text.h"
#include "mesh/readers/common/included_file.h"
#include "mesh/readers/common/text_lines.h"
#include "mesh/readers/nastran/bulk_line.h"

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/predicate.hpp>

#include <cctype>
#include <cstdio>
#include <set>
#include <utility>

namespace tertium {
namespace {

std::string_view without_bulk_comment(std::string_view line) {
  const std::string_view start = without_blanks(line).substr(0, 2);
  return start == "//" || start.substr(0, 1) == "#" ? "" : line.substr(0, line.find('$'));
}

bool is_statement(std::string_view line, const char *word) {
  return boost::istarts_with(without_blanks(line), word, std::locale::classic());
}

bool has_statement(std::string_view text, const char *word) {
  for (TextLines lines(text); lines.next();)
    if (is_statement(lines.text(), word))
      return true;
  return false;
}

/// What tells one continuation mark from another. Its first character does not.
std::string mark_name(const std::string &mark) {
  return mark.find_first_of("+*") == 0 ? folded(mark.substr(1)) : "";
}

class BulkScanner {
public:
  explicit BulkScanner(const std::function<void(const BulkEntry &)> &visit) : visit(visit) {}

  BulkFiles run(const std::filesystem::path &file) {
    const bool promises_end = read_file(file, 1);
    close_entry();
    for (const auto &[mark, entry] : waiting) {
      if (stray_marks.count(mark) > 0)
        throw InputError(entry.where, "The continuation of this " + entry.name +
                                          " comes before it. Put it on the next line.");
      visit(entry);
    }
    if (promises_end && !files.has_end)
      throw InputError({files.names[0]}, "The file is truncated: its bulk data does not end with "
                                         "ENDDATA. Export it again, or add that line.");
    return std::move(files);
  }

private:
  /// Returns whether the file is a whole deck, which must have an end.
  bool read_file(const std::filesystem::path &file, std::size_t n_open) {
    const std::string text = decode_text(read_mesh_bytes(file, total_bytes));
    total_bytes += text.size();
    const auto index = static_cast<unsigned int>(files.names.size());
    files.names.push_back(file.string());
    const bool has_own_bulk_data = has_statement(text, "begin");
    const bool is_deck = has_own_bulk_data || has_statement(text, "cend");
    in_bulk_data = in_bulk_data && !is_deck;

    for (TextLines lines(text); lines.next();) {
      const std::string_view line = without_bulk_comment(lines.text());
      const FilePlace place{index, lines.number()};
      if (without_blanks(line).empty())
        continue;
      if (is_statement(line, "enddata")) {
        files.has_end = true;
        break;
      }
      if (is_statement(line, "begin")) {
        begin_bulk_data(line, place);
      } else if (is_statement(line, "include")) {
        const std::string name = included_name(lines, place);
        // What the control sections include is often a part of the solver's installation.
        if (in_bulk_data || !has_own_bulk_data)
          read_file(
              included_file(name, location(place), files.names[0], n_open, files.names.size()),
              n_open + 1);
      } else if (in_bulk_data) {
        add_line(BulkLine(line), place);
      }
    }
    return is_deck || boost::starts_with(text, "$ Created by Gmsh");
  }

  SourceLocation location(const FilePlace &place) const {
    return {files.names[place.file], place.line};
  }

  void begin_bulk_data(std::string_view line, const FilePlace &place) {
    if (folded(std::string(line)) != "begin bulk")
      throw InputError(location(place), "Superelements and modules are not supported. Export the "
                                        "model as one section, after a plain BEGIN BULK.");
    in_bulk_data = true;
  }

  /// A name in quotes may run over several lines.
  std::string included_name(TextLines &lines, const FilePlace &place) const {
    const std::string_view rest =
        without_blanks(without_blanks(lines.text()).substr(std::string_view("include").size()));
    if (rest.find_first_of("'\"") != 0)
      return std::string(without_blanks(without_bulk_comment(rest)));
    std::string name(rest.substr(1));
    while (name.find(rest[0]) == std::string::npos) {
      if (name.size() > FILENAME_MAX || !lines.next())
        throw InputError(location(place), "The name after INCLUDE has no closing quote.");
      name += without_blanks(lines.text());
    }
    return name.substr(0, name.find(rest[0]));
  }

  void add_line(BulkLine line, const FilePlace &place) {
    if (line.is_continuation())
      find_parent(mark_name(line.head), place);
    else
      open_entry(line.head, place);
    for (std::string &field : line.data)
      current->fields.push_back({std::move(field), place.line});
    awaited_mark = mark_name(line.mark);
  }

  void open_entry(const std::string &head, const FilePlace &place) {
    if (std::isalpha(static_cast<unsigned char>(head[0])) == 0)
      throw InputError(location(place),
                       in_quotes(head) + " starts no entry. A line starts with a name, or with +, "
                                         "* or a blank field if it continues one. Write out "
                                         "entries that '=' repeats.");
    close_entry();
    const std::size_t end = std::min(head.find_first_of(" \t*;"), head.size());
    current = {boost::to_upper_copy(head.substr(0, end), std::locale::classic()),
               {},
               location(place),
               place.file,
               head.find_first_not_of(" *", end) == std::string::npos};
  }

  /// A marked continuation may come anywhere after its entry.
  void find_parent(const std::string &mark, const FilePlace &place) {
    if (!mark.empty() && mark != awaited_mark) {
      if (auto parent = waiting.extract(mark)) {
        close_entry();
        current = std::move(parent.mapped());
      } else {
        stray_marks.insert(mark);
      }
    }
    if (!current)
      throw InputError(location(place), "This line continues an entry, but none comes before it. "
                                        "An entry's name starts in the first column.");
  }

  void close_entry() {
    if (!current)
      return;
    if (awaited_mark.empty()) {
      visit(*current);
    } else {
      if (const auto earlier = waiting.extract(awaited_mark))
        visit(earlier.mapped());
      waiting.emplace(awaited_mark, std::move(*current));
    }
    current.reset();
  }

  const std::function<void(const BulkEntry &)> &visit;
  BulkFiles files;
  std::uintmax_t total_bytes = 0;
  bool in_bulk_data = true;
  std::optional<BulkEntry> current;
  std::string awaited_mark;                 ///< At the end of the current entry.
  std::map<std::string, BulkEntry> waiting; ///< By the mark at their end.
  std::set<std::string> stray_marks;        ///< Of continuations that no entry has announced.
};

} // namespace

BulkFiles scan_bulk_data(const std::filesystem::path &file,
                         const std::function<void(const BulkEntry &)> &visit) {
  return BulkScanner(visit).run(file);
}

} // namespace tertium
