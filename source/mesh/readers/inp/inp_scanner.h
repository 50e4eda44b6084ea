#pragma once

#include <tertium/base/errors.h>

#include "mesh/readers/common/file_place.h"

#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

namespace tertium {

/// A line such as `*Element, type=CPS4`.
struct InpKeyword {
  std::string name;                              ///< In lower case, without blanks or the star.
  std::map<std::string, std::string> parameters; ///< The keys are in lower case.
  std::string spelling;                          ///< Its name as written, with the star.

  bool has(const std::string &key) const { return parameters.count(key) > 0; }

  /// Empty if the parameter is missing.
  std::string value(const std::string &key) const { return has(key) ? parameters.at(key) : ""; }
};

/// A field without its quotes.
std::string inp_name(std::string_view field);

/// A field as a finite number; 0 if it is empty. Throws InputError at @p where.
double inp_number(std::string_view field, const SourceLocation &where);

/// Splits an Abaqus input file into keywords and data lines, following *Include.
class InpScanner {
public:
  explicit InpScanner(const std::filesystem::path &file);

  /// Starts over, once the end has been reached.
  void rewind();

  /// Skips any data lines that are left. Empty at the end of the input.
  std::optional<InpKeyword> next_keyword();

  /// Moves to the next line if it is a data line.
  bool next_data();

  /// The comma-separated fields of the data line, trimmed, without empty ones at the end.
  const std::vector<std::string_view> &fields() const { return current_fields; }

  /// A field as the number of a node or an element.
  unsigned int label(std::string_view field) const;

  /// A field as a finite number; 0 if it is empty.
  double number(std::string_view field) const;

  /// Reads the file @p name next. It is relative to the file that names it, or else to the first.
  void include(const std::string &name);

  /// Of the keyword or data line that was last returned.
  FilePlace place() const { return current_place; }
  SourceLocation location() const { return {names[current_place.file], current_place.line}; }

  const std::vector<std::string> &file_names() const { return names; }

  [[noreturn]] void refuse(const std::string &cause) const { throw InputError(location(), cause); }

private:
  struct OpenFile {
    std::string text;
    std::size_t position = 0; ///< Of the line at `place`.
    FilePlace place;
  };

  void open(const std::filesystem::path &file);
  std::string_view peek();
  std::string_view peek_through_includes();
  void consume();
  InpKeyword consume_keyword();

  std::deque<OpenFile> open_files;
  std::vector<std::string> names;
  std::uintmax_t total_bytes = 0;
  std::uintmax_t first_bytes = 0; ///< Of the first file.
  std::size_t first_names = 0;    ///< How many there were at the last rewind().
  FilePlace current_place;
  std::vector<std::string_view> current_fields;
};

} // namespace tertium
