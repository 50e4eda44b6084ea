#pragma once

#include "mesh/readers/common/element_list.h"

namespace tertium {

/// One entry of Nastran's bulk data, with all its continuation lines.
struct BulkEntry {
  struct Field {
    std::string text;
    unsigned int line;
  };

  std::string name;          ///< In capitals, without a star.
  std::vector<Field> fields; ///< The data alone, so that the entry's number is field 0.
  SourceLocation where;
  unsigned int file = 0;  ///< Index into the names of the files.
  bool is_aligned = true; ///< False if its data starts in the columns of its name.

  FilePlace place() const { return {file, where.line}; }

  bool is_blank(std::size_t index) const {
    return index >= fields.size() || fields[index].text.empty();
  }

  /// The number of a node, a property or the like. @p if_blank is empty if it must be given.
  unsigned int label(std::size_t index, std::optional<unsigned int> if_blank = {}) const;

  /// Three fields from @p first on, with 0 for blank ones.
  Coordinates point(std::size_t first) const;

  /// Throws InputError, for a field that is not what is @p expected.
  [[noreturn]] void refuse(std::size_t index, const std::string &expected) const;
};

} // namespace tertium
