#pragma once

#include <tertium/base/errors.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace tertium {

/// Reads the values of a .msh file, as text or binary, and writes a tidy copy of them.
class MshStream {
public:
  /// @p contents must outlive this.
  MshStream(std::string_view contents, std::string file);

  /// Values are binary from the next line on.
  void start_binary_block();

  /// Values are text again.
  void end_binary_block();

  /// The section that messages name.
  void set_section(std::string name) { section = std::move(name); }

  /// Whether only white space is left.
  bool at_end() const;

  /// The next text up to white space.
  std::string_view word();

  /// The rest of the current line, trimmed.
  std::string_view rest_of_line();

  /// Reads an int, std::uint64_t or double. @p what names it in messages.
  template <typename Number>
  Number read(const char *what);

  template <typename Number>
  void write(Number value);

  template <typename Number>
  Number copy(const char *what) {
    const auto value = read<Number>(what);
    write(value);
    return value;
  }

  void write_line(std::string_view text);

  /// Ends a line of text values in the copy.
  void end_record();

  /// Throws unless the rest of the file could hold @p count things.
  void check_count(std::int64_t count, const char *what) const;

  /// The line of the last value, or 0 in a binary file.
  unsigned int line() const { return seen_binary ? 0 : line_number; }

  [[noreturn]] void refuse(const std::string &cause) const;

  std::string take_copy() { return std::move(output); }

private:
  [[noreturn]] void refuse_truncated() const;

  std::string_view rest;
  std::string file;
  std::string section;
  std::string output;
  unsigned int line_number = 1;
  bool binary = false;
  bool seen_binary = false;
};

} // namespace tertium
