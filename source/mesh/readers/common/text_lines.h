#pragma once

#include <algorithm>
#include <string_view>

namespace tertium {

/// Walks through the lines of a text, which must outlive it.
class TextLines {
public:
  explicit TextLines(std::string_view whole) : rest(whole) {}

  /// Moves to the next line, if there is one.
  bool next() {
    if (rest.empty())
      return false;
    line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    ++count;
    return true;
  }

  std::string_view text() const { return line; }

  /// Counted from 1.
  unsigned int number() const { return count; }

private:
  std::string_view rest;
  std::string_view line;
  unsigned int count = 0;
};

} // namespace tertium
