#include "deck/formula_text.h"

#include <boost/algorithm/string.hpp>

#include <array>
#include <charconv>

namespace tertium {

std::string exact_text(double value) {
  std::array<char, 32> letters{};
  return {letters.data(), std::to_chars(letters.begin(), letters.end(), value + 0.0).ptr};
}

std::string exact_text(const std::vector<double> &values) {
  std::string text;
  for (const double value : values)
    text += (text.empty() ? "" : ", ") + exact_text(value);
  return text;
}

std::string rows_text(const TableRows &rows) {
  std::string text;
  for (const std::vector<double> &row : rows)
    text += (text.empty() ? "" : ", ") + boost::replace_all_copy(exact_text(row), ",", ":");
  return text;
}

std::string table_formula(const std::string &arguments, const TableRows &rows) {
  const auto is_like_first = [&](const auto &row) { return row.back() == rows[0].back(); };
  return std::all_of(rows.begin(), rows.end(), is_like_first)
             ? exact_text(rows.empty() ? 0 : rows[0].back())
             : "table(" + arguments + ", " + rows_text(rows) + ')';
}

} // namespace tertium
