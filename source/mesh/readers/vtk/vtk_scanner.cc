#include "mesh/readers/vtk/vtk_scanner.h"

#include "base/number_text.h"

#include <boost/algorithm/string/case_conv.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <map>
#include <tuple>

namespace tertium {
namespace {

/// In bytes. The format writes its own index type with 4.
const std::map<std::string, unsigned int> vtk_type_sizes{
    {"char", 1},           {"signed_char", 1},   {"unsigned_char", 1}, {"short", 2},
    {"unsigned_short", 2}, {"int", 4},           {"unsigned_int", 4},  {"vtkidtype", 4},
    {"long", 8},           {"unsigned_long", 8}, {"vtktypeint32", 4},  {"vtktypeuint32", 4},
    {"vtktypeint64", 8},   {"vtktypeuint64", 8}, {"float", 4},         {"double", 8}};

template <typename Real, typename Bits>
double real_from_bits(Bits bits) {
  Real value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

} // namespace

VtkScanner::VtkScanner(std::string bytes, std::string file)
    : text(std::move(bytes)), file(std::move(file)) {
  const auto read_header = [&] {
    position = 0;
    line_number = 1;
    token();
    rest_of_line();
    rest_of_line();
    return word();
  };
  std::string encoding = read_header();
  if (encoding != "binary") {
    text = decode_text(text);
    encoding = read_header();
  }
  if (encoding != "ascii" && encoding != "binary")
    refuse("The third line must be ASCII or BINARY, after the version and a title.");
  is_binary = encoding == "binary";
}

std::string_view VtkScanner::token() {
  constexpr const char *blanks = " \t\r\n";
  const std::size_t start = std::min(text.find_first_not_of(blanks, position), text.size());
  line_number += std::count(text.data() + position, text.data() + start, '\n');
  position = std::min(text.find_first_of(blanks, start), text.size());
  return std::string_view(text).substr(start, position - start);
}

std::string_view VtkScanner::rest_of_line() {
  const std::size_t end = std::min(text.find('\n', position), text.size());
  const std::string_view line = std::string_view(text).substr(position, end - position);
  position = std::min(end + 1, text.size());
  ++line_number;
  return line;
}

std::string VtkScanner::word() {
  return boost::to_lower_copy(std::string(token().substr(0, 100)), std::locale::classic());
}

bool VtkScanner::accept(const std::string &keyword) {
  const auto before = std::pair(position, line_number);
  if (word() == keyword)
    return true;
  std::tie(position, line_number) = before;
  return false;
}

void VtkScanner::expect(const std::string &keyword) {
  const std::string found = word();
  if (found.empty())
    refuse_truncated();
  if (found != keyword)
    refuse("Expected " + boost::to_upper_copy(keyword) + ", but found " + in_quotes(found) + ".");
}

void VtkScanner::refuse_truncated() const {
  refuse("The file is truncated: it holds less than it announces. Export it again.");
}

std::size_t VtkScanner::size() {
  const std::string found = word();
  const std::optional<std::size_t> value = to_number<std::size_t>(found);
  if (found.empty() || (value && *value > text.size()))
    refuse_truncated();
  if (!value)
    refuse("Expected a count, but found " + in_quotes(found) + ".");
  return *value;
}

std::string_view VtkScanner::take_bytes(std::size_t count) {
  if (count > text.size() - position)
    refuse_truncated();
  position += count;
  return std::string_view(text).substr(position - count, count);
}

/// The most significant byte comes first. No array that we use has negative integers.
double VtkScanner::binary_number(const std::string &type) {
  std::uint64_t bits = 0;
  for (const char byte : take_bytes(vtk_type_sizes.at(type)))
    bits = bits << 8U | static_cast<unsigned char>(byte);
  return type == "double"  ? real_from_bits<double>(bits)
         : type == "float" ? real_from_bits<float>(static_cast<std::uint32_t>(bits))
                           : static_cast<double>(bits);
}

/// It follows an array, and ends with a blank line.
void VtkScanner::skip_metadata() {
  if (!accept("metadata"))
    return;
  rest_of_line();
  while (!without_blanks(rest_of_line()).empty()) {
  }
}

template <typename Visitor>
void VtkScanner::visit_array(std::size_t count, const std::string &type, const Visitor &visit) {
  if (vtk_type_sizes.count(type) == 0)
    refuse("Expected a type of number, such as int, float or double, but found " + in_quotes(type) +
           ".");
  if (is_binary)
    rest_of_line();
  for (std::size_t k = 0; k < count; ++k) {
    if (is_binary) {
      visit(binary_number(type));
      continue;
    }
    const std::string_view found = token();
    if (found.empty())
      refuse_truncated();
    const std::optional<double> value = to_number<double>(found);
    if (!value)
      refuse(formatted("Expected number %u of %u, but found %s.", k + 1, count,
                       in_quotes(std::string(found))));
    visit(*value);
  }
  skip_metadata();
}

std::vector<double> VtkScanner::numbers(std::size_t count, const std::string &type) {
  std::vector<double> values;
  visit_array(count, type, [&](double value) {
    if (!std::isfinite(value))
      refuse(formatted("Expected a finite number, but found %g.", value));
    values.push_back(value);
  });
  return values;
}

std::vector<unsigned int> VtkScanner::indices(std::size_t count, const std::string &type) {
  std::vector<unsigned int> values;
  visit_array(count, type, [&](double value) {
    if (value < 0 || value > std::numeric_limits<int>::max() || value != std::floor(value))
      refuse(formatted("Expected a whole number from 0 to 2147483647, but found %g.", value));
    values.push_back(static_cast<unsigned int>(value));
  });
  return values;
}

void VtkScanner::skip_array(std::size_t count, const std::string &type) {
  if (type != "string") {
    visit_array(count, type, [](double) {});
    return;
  }
  rest_of_line();
  for (std::size_t k = 0; k < count; ++k) {
    if (position == text.size())
      refuse_truncated();
    if (!is_binary) {
      rest_of_line();
      continue;
    }
    // The first two bits tell whether the length takes 8, 4, 2 or 1 bytes.
    const auto first = static_cast<unsigned char>(take_bytes(1)[0]);
    std::size_t length = first & 0x3FU;
    for (const char byte : take_bytes((8U >> (first >> 6U)) - 1))
      length = length << 8U | static_cast<unsigned char>(byte);
    take_bytes(length);
  }
  skip_metadata();
}

} // namespace tertium
