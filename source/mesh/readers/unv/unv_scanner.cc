#include "mesh/readers/unv/unv_scanner.h"

#include "base/number_text.h"
#include "mesh/readers/common/fortran_number.h"

namespace tertium {
namespace {

bool is_unv_delimiter(std::string_view line) {
  return without_blanks(line) == "-1";
}

} // namespace

void UnvScanner::next_line() {
  if (!lines.next())
    refuse("The file is truncated: its last dataset does not end with -1. Export it again.");
}

std::optional<unsigned int> UnvScanner::next_dataset() {
  while (in_dataset) {
    // A record of results can also be -1, but it is 10 columns wide.
    next_line();
    in_dataset = !is_unv_delimiter(lines.text()) || lines.text().find('1') >= 9;
  }
  bool is_open = false;
  while (lines.next()) {
    const std::string_view text = without_blanks(lines.text());
    if (text.empty() || is_unv_delimiter(text)) {
      is_open = is_open || !text.empty();
      continue;
    }
    const auto number = to_number<unsigned int>(text.substr(0, text.find_first_of(" \tb")));
    if (!is_open || !number)
      refuse("Expected a line of -1 and then the number of a dataset, but found " +
             in_quotes(std::string(text)) + ".");
    in_dataset = true;
    return number;
  }
  if (is_open)
    refuse("The file is truncated: its last dataset has no number. Export it again.");
  return std::nullopt;
}

bool UnvScanner::next_record() {
  current_fields.clear();
  while (current_fields.empty()) {
    next_line();
    for (std::string_view rest = lines.text(); !(rest = without_blanks(rest)).empty();
         rest.remove_prefix(current_fields.back().size()))
      current_fields.push_back(rest.substr(0, rest.find_first_of(" \t")));
  }
  in_dataset = !is_unv_delimiter(lines.text());
  return in_dataset;
}

void UnvScanner::need_record() {
  if (!next_record())
    refuse("The dataset ends in the middle of an entry, so the file is damaged. Export it again.");
}

std::string UnvScanner::name() {
  next_line();

  // A blank line is the name only if numbers follow it.
  for (TextLines ahead = lines; without_blanks(lines.text()).empty() && ahead.next();)
    if (ahead.text().find_first_not_of(" \t0123456789+-.DEde") != std::string_view::npos)
      lines = ahead;
    else if (!without_blanks(ahead.text()).empty())
      break;
  return trimmed(std::string(lines.text()));
}

void UnvScanner::expect_fields(std::size_t count, const char *contents) const {
  if (current_fields.size() != count)
    refuse(formatted("Expected %u fields, for %s, but found %u.", count, contents,
                     current_fields.size()));
}

int UnvScanner::integer(std::size_t field) const {
  const std::optional<int> value = to_number<int>(current_fields.at(field));
  if (!value)
    refuse("Expected a whole number up to 2147483647, but found " +
           in_quotes(std::string(current_fields[field])) + ".");
  return *value;
}

unsigned int UnvScanner::label(std::size_t field) const {
  const int value = integer(field);
  if (value < 0)
    refuse("Expected a number that is not negative, but found " + std::to_string(value) + ".");
  return value;
}

Coordinates UnvScanner::triple() {
  need_record();
  expect_fields(3, "x, y and z or the like");
  Coordinates numbers{};
  for (std::size_t d = 0; d < 3; ++d) {
    const std::optional<double> value = fortran_number(current_fields[d]);
    if (!value)
      refuse("Expected a finite number such as -1.5D-03, but found " +
             in_quotes(std::string(current_fields[d])) + ".");
    numbers[d] = *value;
  }
  return numbers;
}

std::vector<unsigned int> UnvScanner::labels(std::size_t count) {
  std::vector<unsigned int> found;
  while (found.size() < count) {
    need_record();
    if (found.size() + current_fields.size() > count)
      expect_fields(count - found.size(), "the rest of the list");
    for (std::size_t field = 0; field < current_fields.size(); ++field)
      found.push_back(label(field));
  }
  return found;
}

} // namespace tertium
