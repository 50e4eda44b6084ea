#pragma once

#include "mesh/cell_shape.h"
#include "mesh/readers/common/text_lines.h"

#include <tertium/base/errors.h>

#include <optional>

namespace tertium {

/// Splits an I-DEAS universal file into datasets, which lie between lines of -1, and their records.
class UnvScanner {
public:
  /// @p text must outlive it.
  UnvScanner(std::string_view text, std::string file) : lines(text), file(std::move(file)) {}

  /// Skips what is left of a dataset, and returns the number of the next.
  std::optional<unsigned int> next_dataset();

  /// Moves to the next line that is not blank, unless that ends the dataset.
  bool next_record();

  /// The same, for a record that must be there.
  void need_record();

  /// The next line of text, trimmed. It may be blank.
  std::string name();

  const std::vector<std::string_view> &fields() const { return current_fields; }

  /// Throws InputError unless the record has @p count fields, which hold @p contents.
  void expect_fields(std::size_t count, const char *contents) const;

  int integer(std::size_t field) const;

  /// An integer that is not negative.
  unsigned int label(std::size_t field) const;

  /// Reads the next record, of three numbers.
  Coordinates triple();

  /// Reads @p count labels from the next records.
  std::vector<unsigned int> labels(std::size_t count);

  unsigned int line() const { return lines.number(); }
  SourceLocation location() const { return {file, line()}; }

  [[noreturn]] void refuse(const std::string &cause) const { throw InputError(location(), cause); }

private:
  void next_line();

  TextLines lines;
  std::string file;
  bool in_dataset = false;
  std::vector<std::string_view> current_fields;
};

} // namespace tertium
