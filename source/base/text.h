#pragma once

#include <boost/format.hpp>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace tertium {

/// Lower case, trimmed, with each run of white space as one blank: how names are compared.
std::string folded(const std::string &name);

/// Without white space at either end. Non-breaking and other Unicode spaces count as white space.
std::string trimmed(const std::string &text);

/// Trimmed, with each run of white space as one blank.
std::string single_spaced(const std::string &text);

/// With '-' for the minus signs and dashes that word processors put in its place.
std::string with_ascii_minus(std::string text);

/// 'text', fit for a message: shortened if long, with '?' for control characters.
std::string in_quotes(const std::string &text);

/// Fills in a pattern like printf's.
template <typename... Values>
std::string formatted(const char *pattern, const Values &...values) {
  return (boost::format(pattern) % ... % values).str();
}

/// "0.042%", to two digits.
inline std::string percentage(double share) {
  return formatted(share < 0.1 ? "%.2g%%" : "%.0f%%", 100 * share);
}

/// The one of @p valid that @p word is most likely a misspelling of, if any is near.
std::optional<std::string> nearest_spelling(const std::string &word,
                                            const std::vector<std::string> &valid);

/// "Did you mean 'a'? Valid here: a, b, c." The first sentence is left out if nothing is near.
std::string suggestion(const std::string &word, const std::vector<std::string> &valid);

/// Splits at commas and trims. An item in double quotes may hold commas, and "" for a quote.
/// Empty items are dropped.
std::vector<std::string> split_list(const std::string &text);

/// UTF-8 with LF line ends, from UTF-8, UTF-16, UTF-32 or Latin-1 with any line ends.
std::string decode_text(const std::string &bytes);

/// Throws InputError if the file is missing, unreadable, no regular file or over @p max_bytes.
std::string read_bytes(const std::filesystem::path &file, std::uintmax_t max_bytes);

} // namespace tertium
