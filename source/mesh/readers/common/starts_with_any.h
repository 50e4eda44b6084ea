#pragma once

#include <algorithm>
#include <initializer_list>
#include <string_view>

namespace tertium {

inline bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::any_of(starts.begin(), starts.end(),
                     [&](std::string_view start) { return text.substr(0, start.size()) == start; });
}

} // namespace tertium
