#include "base/text.h"

#include <tertium/base/errors.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/utf.hpp>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <iterator>
#include <locale>
#include <string_view>

namespace tertium {
namespace {

namespace utf = boost::locale::utf;
using Utf8 = utf::utf_traits<char>;

constexpr char32_t byte_order_mark = 0xFEFF;
constexpr char32_t replacement_character = 0xFFFD;

/// Reads one character. A byte that is not UTF-8 counts as Windows' superset of Latin-1.
char32_t next_character(std::string::const_iterator &next, const std::string::const_iterator end) {
  constexpr std::u32string_view windows_1252 =
      U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  const auto start = next;
  const utf::code_point character = Utf8::decode(next, end);
  if (character != utf::illegal && character != utf::incomplete)
    return character;
  next = start + 1;
  const unsigned int byte = static_cast<unsigned char>(*start);
  return byte < 0xA0 ? windows_1252[byte - 0x80] : byte;
}

void append_character(std::string &text, const char32_t character) {
  Utf8::encode(utf::is_valid_codepoint(character) ? character : replacement_character,
               std::back_inserter(text));
}

bool is_zero_width(const char32_t c) {
  return c == 0x200B || c == 0x2060 || c == byte_order_mark;
}

bool is_white_space(const char32_t c) {
  return c == ' ' || (c >= '\t' && c <= '\r') || c == 0xA0 || (c >= 0x2000 && c <= 0x200A) ||
         c == 0x202F || c == 0x205F || c == 0x3000 || is_zero_width(c);
}

char32_t lower_case(const char32_t c) {
  if (c < 0x80)
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
  static const std::locale unicode = [] {
    try {
      return std::locale("C.UTF-8");
    } catch (const std::runtime_error &) {
      return std::locale::classic();
    }
  }();
  return std::tolower(static_cast<wchar_t>(c), unicode);
}

/// Insertions, deletions, substitutions and swaps of neighbours that turn @p a into @p b.
std::size_t edit_distance(const std::string &a, const std::string &b) {
  std::vector<std::size_t> older(b.size() + 1), previous(b.size() + 1), row(b.size() + 1);
  for (std::size_t i = 0; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    for (std::size_t j = 0; j <= b.size(); ++j) {
      row[j] = i == 0 || j == 0 ? i + j
                                : std::min({previous[j] + 1, row[j - 1] + 1,
                                            previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

struct WideEncoding {
  std::size_t width;
  bool big_endian;
};

char32_t code_unit(const std::string &bytes, const std::size_t start, const WideEncoding encoding) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < encoding.width; ++i)
    unit = unit << 8U | static_cast<unsigned char>(
                            bytes[start + (encoding.big_endian ? i : encoding.width - 1 - i)]);
  return unit;
}

/// UTF-16 and UTF-32 show in the first character, which is a byte-order mark or else ASCII.
std::optional<WideEncoding> wide_encoding(const std::string &bytes) {
  for (const WideEncoding encoding : {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}})
    if (bytes.size() >= encoding.width) {
      const char32_t first = code_unit(bytes, 0, encoding);
      if (first == byte_order_mark || (first > 0 && first < 0x80))
        return encoding;
    }
  return std::nullopt;
}

std::string wide_to_utf8(const std::string &bytes, const WideEncoding encoding) {
  std::u32string units;
  for (std::size_t i = 0; i + encoding.width <= bytes.size(); i += encoding.width)
    units += code_unit(bytes, i, encoding);
  std::string text;
  for (auto next = units.begin(); next != units.end();)
    append_character(
        text, encoding.width == 2 ? utf::utf_traits<char16_t>::decode(next, units.end()) : *next++);
  return text;
}

std::string to_clean_utf8(const std::string &bytes) {
  std::string text;
  text.reserve(bytes.size());
  char32_t previous = 0;
  for (auto next = bytes.begin(); next != bytes.end();) {
    const char32_t character = next_character(next, bytes.end());
    if (character == '\r')
      text += '\n';
    else if (character != byte_order_mark && !(character == '\n' && previous == '\r'))
      append_character(text, character);
    previous = character;
  }
  constexpr char dos_end_of_file = 0x1A;
  if (!text.empty() && text.back() == dos_end_of_file)
    text.pop_back();
  return text;
}

} // namespace

std::string trimmed(const std::string &text) {
  auto first = text.end();
  auto last = text.end();
  for (auto next = text.begin(); next != text.end();) {
    const auto start = next;
    if (!is_white_space(next_character(next, text.end()))) {
      first = std::min(first, start);
      last = next;
    }
  }
  return {first, last};
}

std::string single_spaced(const std::string &text) {
  std::string result;
  bool after_space = false;
  for (auto next = text.begin(); next != text.end();) {
    const char32_t character = next_character(next, text.end());
    if (is_zero_width(character))
      continue;
    if (!is_white_space(character)) {
      if (after_space && !result.empty())
        result += ' ';
      append_character(result, character);
    }
    after_space = is_white_space(character);
  }
  return result;
}

std::string folded(const std::string &name) {
  const std::string spaced = single_spaced(name);
  std::string result;
  for (auto next = spaced.begin(); next != spaced.end();)
    append_character(result, lower_case(next_character(next, spaced.end())));
  return result;
}

std::string with_ascii_minus(std::string text) {
  for (const char *minus : {"\u2212", "\u2013", "\u2010", "\u2011"})
    boost::replace_all(text, minus, "-");
  return text;
}

std::string in_quotes(const std::string &text) {
  constexpr std::size_t longest_quote = 160;
  std::string result = "'";
  auto next = text.begin();
  while (next != text.end() && result.size() <= longest_quote) {
    const char32_t character = next_character(next, text.end());
    const bool control = character < ' ' || (character >= 0x7F && character < 0xA0);
    append_character(result, character == '\t' ? U' ' : control ? U'?' : character);
  }
  return result + (next == text.end() ? "'" : "...'");
}

std::optional<std::string> nearest_spelling(const std::string &word,
                                            const std::vector<std::string> &valid) {
  constexpr std::size_t longest_name = 200;
  const std::string typed = folded(word);
  std::optional<std::string> nearest;
  std::pair<bool, std::size_t> best;
  for (const std::string &candidate : valid) {
    const std::string name = folded(candidate);
    const auto [shorter, longer] = std::minmax({typed.size(), name.size()});
    if (longer > longest_name)
      continue;
    const std::size_t distance = edit_distance(typed, name);
    const bool misspelt = distance <= (longer + 1) / 3 && distance < longer;
    const bool partial = shorter >= 3 && (name.find(typed) != std::string::npos ||
                                          typed.find(name) != std::string::npos);
    const std::pair rank(!misspelt, distance);
    if ((misspelt || partial) && (!nearest || rank < best)) {
      nearest = candidate;
      best = rank;
    }
  }
  return nearest;
}

std::string suggestion(const std::string &word, const std::vector<std::string> &valid) {
  constexpr std::size_t most_listed = 60;
  if (valid.empty())
    return "Nothing is valid here.";
  std::string text;
  if (const auto nearest = nearest_spelling(word, valid))
    text = "Did you mean '" + *nearest + "'? ";
  text += "Valid here: ";
  for (std::size_t i = 0; i < std::min(valid.size(), most_listed); ++i)
    text += (i == 0 ? "" : ", ") + valid[i];
  if (valid.size() > most_listed)
    text += " and " + std::to_string(valid.size() - most_listed) + " more";
  return text + '.';
}

std::vector<std::string> split_list(const std::string &text) {
  std::vector<std::string> items;
  const auto add = [&items](const std::string &spelling) {
    std::string item = trimmed(spelling);
    if (item.size() >= 2 && item.front() == '"' && item.back() == '"')
      item = boost::replace_all_copy(item.substr(1, item.size() - 2), "\"\"", "\"");
    if (!item.empty())
      items.push_back(item);
  };
  std::string item;
  bool seen_quote = false, item_is_quoted = false, inside_quotes = false;
  for (const char c : text) {
    if (c == ',' && !inside_quotes) {
      add(item);
      item.clear();
      seen_quote = false;
      continue;
    }
    if (c == '"') {
      // A quote inside an item, as in `2" pipe`, is an ordinary character.
      if (!seen_quote)
        item_is_quoted = trimmed(item).empty();
      seen_quote = true;
      inside_quotes = item_is_quoted && !inside_quotes;
    }
    item += c;
  }
  add(item);
  return items;
}

std::string decode_text(const std::string &bytes) {
  if (const auto encoding = wide_encoding(bytes))
    return to_clean_utf8(wide_to_utf8(bytes, *encoding));
  return to_clean_utf8(bytes);
}

std::string read_bytes(const std::filesystem::path &file, const std::uintmax_t max_bytes) {
  const SourceLocation where{file.string()};
  std::error_code error;
  const auto status = std::filesystem::status(file, error);
  if (status.type() == std::filesystem::file_type::not_found)
    throw InputError(where, "There is no such file.");
  if (!error && !std::filesystem::is_regular_file(status))
    throw InputError(where, std::filesystem::is_directory(status) ? "This is a folder, not a file."
                                                                  : "This is not a regular file.");
  const std::uintmax_t size = error ? 0 : std::filesystem::file_size(file, error);
  if (error)
    throw InputError(where, "The file cannot be read: " + error.message() + '.');
  if (size > max_bytes)
    throw InputError(where, "The file has " + std::to_string(size) + " bytes; the limit is " +
                                std::to_string(max_bytes) + '.');
  std::string bytes(size, '\0');
  std::ifstream stream(file, std::ios::binary);
  if (!stream || !stream.read(bytes.data(), static_cast<std::streamsize>(size)))
    throw InputError(where, std::string("The file cannot be read: ") + std::strerror(errno) + '.');
  return bytes;
}

} // namespace tertium
