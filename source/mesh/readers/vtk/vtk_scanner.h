#pragma once

#include <tertium/base/errors.h>

#include <string_view>
#include <vector>

namespace tertium {

/// Reads the keywords and arrays of a legacy VTK file, in ASCII or binary.
class VtkScanner {
public:
  /// Reads the file's first three lines. Throws InputError, as all members do.
  VtkScanner(std::string bytes, std::string file);

  /// In lower case. Empty at the end of the file.
  std::string word();

  /// Moves past the next word if it is @p keyword.
  bool accept(const std::string &keyword);

  void expect(const std::string &keyword);

  /// The next word as the size of something in the file.
  std::size_t size();

  /// The array of @p count values that starts on the next line.
  std::vector<double> numbers(std::size_t count, const std::string &type);

  /// The same, for whole numbers that are not negative.
  std::vector<unsigned int> indices(std::size_t count, const std::string &type);

  void skip_array(std::size_t count, const std::string &type);

  /// 0 in a binary file.
  unsigned int line() const { return is_binary ? 0 : line_number; }

  [[noreturn]] void refuse(const std::string &cause) const {
    throw InputError({file, line()}, cause);
  }

private:
  std::string_view token();
  std::string_view rest_of_line();
  std::string_view take_bytes(std::size_t count);
  double binary_number(const std::string &type);
  void skip_metadata();
  [[noreturn]] void refuse_truncated() const;

  template <typename Visitor>
  void visit_array(std::size_t count, const std::string &type, const Visitor &visit);

  std::string text;
  std::string file;
  std::size_t position = 0;
  unsigned int line_number = 1;
  bool is_binary = false;
};

} // namespace tertium
