#include "output/csv.h"

#include <boost/algorithm/string/replace.hpp>

#include <array>
#include <charconv>
#include <cmath>

namespace tertium {

std::string csv_text(std::string text) {
  // A spreadsheet would take these for the start of a formula.
  if (text.find_first_of("=+-@\t\r") == 0)
    text.insert(0, 1, '\'');
  if (text.find_first_of(",;\"\r\n") == std::string::npos)
    return text;
  return '"' + boost::replace_all_copy(text, "\"", "\"\"") + '"';
}

std::string csv_number(double value) {
  if (std::isnan(value))
    return "";
  if (value == std::trunc(value) && std::abs(value) < 1e15)
    return std::to_string(static_cast<long long>(value));
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), value).ptr};
}

} // namespace tertium
