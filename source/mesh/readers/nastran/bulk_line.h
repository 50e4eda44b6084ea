#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tertium {

/// One line of bulk data, in small, large or free fields. All are trimmed.
struct BulkLine {
  /// @p text has no comment.
  explicit BulkLine(std::string_view text);

  bool is_continuation() const { return head.empty() || head[0] == '+' || head[0] == '*'; }

  std::string head;              ///< The entry's name, or the mark of a continuation.
  std::vector<std::string> data; ///< With blank ones to fill the line.
  std::string mark;              ///< Of the line that continues it.
};

} // namespace tertium
