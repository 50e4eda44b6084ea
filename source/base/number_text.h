#pragma once

#include "base/text.h"

#include <charconv>
#include <optional>
#include <string_view>

namespace tertium {

inline std::string_view without_blanks(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n\f\v";
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos)
    return {};
  return text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

/// The number that all of @p text spells, in any locale.
template <typename Number>
std::optional<Number> to_number(std::string_view text) {
  text = without_blanks(text);
  if (text.size() > 1 && text[0] == '+' && text[1] != '-')
    text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size())
    return std::nullopt;
  return value;
}

/// The same for text that people type or paste, with its other blanks and minus signs.
template <typename Number>
std::optional<Number> typed_number(const std::string &text) {
  return to_number<Number>(with_ascii_minus(trimmed(text)));
}

} // namespace tertium
