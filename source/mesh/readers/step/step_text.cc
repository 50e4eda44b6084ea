#include "mesh/readers/step/step_text.h"

#include "base/number_text.h"

#include <boost/algorithm/string/erase.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <algorithm>

namespace tertium {
namespace {

/// Characters of @p width digits each, in UTF-8.
template <typename Character>
std::string from_step_hexadecimal(std::string_view digits, std::size_t width) {
  std::basic_string<Character> characters;
  for (; digits.size() >= width; digits.remove_prefix(width)) {
    std::uint32_t code = 0;
    std::from_chars(digits.data(), digits.data() + width, code, 16);
    characters += static_cast<Character>(code);
  }
  return boost::locale::conv::utf_to_utf<char>(characters);
}

/// Resolves the escapes of ISO 10303-21. Line ends are no part of a string.
std::string decode_step_string(std::string_view raw) {
  const std::string whole = boost::erase_all_copy(decode_text(std::string(raw)), "\n");
  std::string plain;
  for (std::string_view rest = whole; !rest.empty();) {
    const auto starts = [&](std::string_view mark) { return rest.substr(0, mark.size()) == mark; };
    std::size_t length = 1;
    if (starts("\\X2\\") || starts("\\X4\\")) {
      const std::string_view digits = rest.substr(4, rest.find('\\', 4) - 4);
      plain += rest[2] == '2' ? from_step_hexadecimal<char16_t>(digits, 4)
                              : from_step_hexadecimal<char32_t>(digits, 8);
      length = digits.size() + 8;
    } else if (starts("\\X\\")) {
      plain += from_step_hexadecimal<char16_t>(rest.substr(3, 2), 2);
      length = 5;
    } else if (starts("\\S\\") && rest.size() > 3) {
      plain += boost::locale::conv::utf_to_utf<char>(std::u16string(1, rest[3] + 128));
      length = 4;
    } else {
      plain += rest[0];
      length = starts("''") || starts("\\\\") ? 2 : 1;
    }
    rest.remove_prefix(std::min(length, rest.size()));
  }
  return trimmed(plain);
}

class StepTextReader {
public:
  explicit StepTextReader(std::string_view text) : text(text) {}

  StepEntities run(bool (*is_wanted)(const std::string &)) {
    StepEntities entities;
    for (std::string_view first = token(); !first.empty(); first = token()) {
      const auto number = first[0] == '#' ? to_number<unsigned int>(first.substr(1)) : std::nullopt;
      StepEntity entity;
      entity.line = line;
      std::string_view word = first;
      if (number && (word = token()) == "=") {
        entity.type = word = token();
        entity.begin = position - word.size();
      }
      const bool is_kept = is_wanted(entity.type);
      for (; !word.empty() && word != ";"; word = token())
        if (is_kept && word[0] == '\'')
          entity.strings.push_back(decode_step_string(word.substr(1, word.size() - 2)));
        else if (is_kept && word[0] == '#')
          entity.references.push_back(to_number<unsigned int>(word.substr(1)).value_or(0));
      entity.end = position - word.size();
      if (is_kept && number)
        entities.emplace(*number, std::move(entity));
    }
    return entities;
  }

private:
  /// Just past the next @p mark after @p start, or the end of the text.
  std::size_t past(std::string_view mark, std::size_t start) const {
    const std::size_t found = text.find(mark, start);
    return found == std::string_view::npos ? text.size() : found + mark.size();
  }

  std::string_view take_until(std::size_t end) {
    const std::string_view taken = text.substr(position, end - position);
    line += std::count(taken.begin(), taken.end(), '\n');
    position += taken.size();
    return taken;
  }

  /// A string with its quotes, a word, or a punctuation mark. Empty at the end.
  std::string_view token() {
    for (;; take_until(past("*/", position + 2))) {
      take_until(text.find_first_not_of(" \t\r\n", position));
      if (text.substr(position, 2) != "/*")
        break;
    }
    if (text.substr(position, 1) != "'")
      return take_until(std::max(text.find_first_of(" \t\r\n'=,();/", position), position + 1));
    std::size_t end = position;
    while (text.substr(end, 1) == "'")
      end = past("'", end + 1);
    return take_until(end);
  }

  std::string_view text;
  std::size_t position = 0;
  unsigned int line = 1;
};

} // namespace

StepEntities find_step_entities(const std::string &text, bool (*is_wanted)(const std::string &)) {
  return StepTextReader(text).run(is_wanted);
}

} // namespace tertium
