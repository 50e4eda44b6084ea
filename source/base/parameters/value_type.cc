#include "base/parameters/value_type.h"

#include "base/formulas/table_calls.h"
#include "base/text.h"

#include <boost/algorithm/string/finder.hpp>
#include <boost/algorithm/string/iter_find.hpp>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>

namespace tertium {
namespace {

constexpr double largest_integer = std::numeric_limits<int>::max();

/// The text after the first @p opening, up to the last @p closing.
std::string text_between(const std::string &text, const std::string &opening,
                         const std::string &closing) {
  const std::size_t start = text.find(opening) + opening.size();
  return text.substr(start, text.rfind(closing) - start);
}

std::vector<std::string> split_and_trim(const std::string &text, const std::string &separator) {
  std::vector<std::string> parts;
  boost::iter_split(parts, text, boost::first_finder(separator));
  for (std::string &part : parts)
    part = trimmed(part);
  return parts;
}

std::string bound_in_words(const double bound) {
  std::ostringstream text;
  text.precision(10);
  text << bound;
  return text.str();
}

bool has_decimal_comma(const std::string &text) {
  const auto is_digit = [](const char c) { return c >= '0' && c <= '9'; };
  for (std::size_t i = 1; i + 1 < text.size(); ++i)
    if (text[i] == ',' && is_digit(text[i - 1]) && is_digit(text[i + 1]))
      return true;
  return false;
}

std::string canonical_file_list(const std::string &value, const std::filesystem::path &folder) {
  std::vector<std::string> files = split_list(value);
  for (std::string &file : files) {
    file = resolve_user_path(file, folder).string();
    if (file.find_first_of(",\"") != std::string::npos)
      file = '"' + boost::replace_all_copy(file, "\"", "\"\"") + '"';
  }
  return boost::join(files, ", ");
}

} // namespace

std::filesystem::path resolve_user_path(std::string name, const std::filesystem::path &folder) {
  if (name.size() > 2 && name.front() == '"' && name.back() == '"')
    name = name.substr(1, name.size() - 2);
  std::error_code error;
  std::filesystem::path path = folder / name;
  const std::filesystem::path from_windows = folder / boost::replace_all_copy(name, "\\", "/");
  if (!std::filesystem::exists(path, error) && std::filesystem::exists(from_windows, error))
    path = from_windows;
  // Only the folder is resolved: the name of a link, with its extension, is the user's choice.
  const auto parent = std::filesystem::weakly_canonical(path.parent_path(), error);
  return error ? path : parent / path.filename();
}

ValueType::ValueType(const std::string &pattern_description) {
  const std::string &text = pattern_description;
  const auto is = [&text](const char *label) { return boost::starts_with(text, label); };
  if (is("[Integer")) {
    kind = Kind::integer;
    // add_parameter() describes an unsigned member without a range, and would wrap -1 around.
    read_range(is("[Integer range ") ? text_between(text, "range ", "]") : "0...MAX");
  } else if (is("[Double")) {
    kind = Kind::number;
    read_range(is("[Double ") ? text_between(text, " ", "]") : "MIN...MAX");
  } else if (is("[Bool") || is("[Selection ")) {
    kind = Kind::choice;
    choices = split_and_trim(is("[Bool") ? "true|false" : text_between(text, " ", "]"), "|");
  } else if (is("[MultipleSelection ")) {
    kind = Kind::list;
    item = std::make_shared<ValueType>("[Selection " + text.substr(text.find(' ')));
  } else if (is("[List of <")) {
    read_list(text);
  } else if (is("[FileName") || is("[DirectoryName")) {
    kind = Kind::path;
    words = is("[FileName") ? "a file name" : "a folder name";
  } else if (is(file_list_label)) {
    kind = Kind::file_list;
    words = "file names, separated by commas";
  } else if (is(formula_label)) {
    kind = Kind::formula;
    const std::string variables = text_between(text, formula_label, "]");
    words = variables.empty() ? "a formula" : "a formula in " + variables;
  } else if (is(formula_list_label)) {
    kind = Kind::formula;
    words = "formulas, separated by commas";
  } else if (is("[Anything")) {
    kind = Kind::text;
    words = "text";
  } else {
    words = is("[Map ") ? "a list of 'name: value' pairs" : "text of the form " + text;
  }
}

void ValueType::read_range(const std::string &range) {
  const double unbounded = kind == Kind::number ? 1e308 : largest_integer;
  const auto read = [unbounded](const std::string &text, double &bound) {
    char *end = nullptr;
    const double value = std::strtod(text.c_str(), &end);
    if (end != text.c_str() && std::abs(value) < unbounded)
      bound = value;
  };
  const std::size_t dots = range.find("...");
  read(range.substr(0, dots), lower);
  read(range.substr(dots + 3), upper);
}

void ValueType::read_list(const std::string &description) {
  kind = Kind::list;
  item = std::make_shared<ValueType>(text_between(description, "<", "> of length "));
  const std::string tail = description.substr(description.rfind("> of length "));
  read_range(text_between(tail, "length ", "]"));
  if (boost::contains(tail, "separated by <"))
    separator = text_between(tail, "separated by <", ">");
}

std::string ValueType::range_in_words() const {
  const bool above_zero = lower > 0 && lower < 1e-300;
  const std::string from = bound_in_words(lower), to = bound_in_words(upper);
  if (std::isinf(upper))
    return above_zero ? " greater than 0" : std::isinf(lower) ? "" : " of at least " + from;
  if (above_zero)
    return " greater than 0 and at most " + to;
  return std::isinf(lower) ? " of at most " + to : " from " + from + " to " + to;
}

std::string ValueType::in_words() const {
  switch (kind) {
  case Kind::integer:
    return "a whole number" + range_in_words();
  case Kind::number:
    return "a number" + range_in_words();
  case Kind::choice:
    return "one of: " + boost::join(choices, ", ");
  case Kind::list: {
    std::string length = "values";
    if (lower == upper)
      length = bound_in_words(lower) + " values";
    else if (!std::isinf(upper))
      length = bound_in_words(lower) + " to " + bound_in_words(upper) + " values";
    else if (lower > 0)
      length = bound_in_words(lower) + " or more values";
    return length + " separated by " + (separator == "," ? "commas" : in_quotes(separator)) +
           (item->kind == Kind::text ? "" : ", each " + item->in_words());
  }
  default:
    return words;
  }
}

bool ValueType::is_path() const {
  return kind == Kind::path || kind == Kind::file_list || (kind == Kind::list && item->is_path());
}

bool ValueType::is_free_text() const {
  return is_path() || kind == Kind::text || kind == Kind::other ||
         (kind == Kind::list && item->is_free_text());
}

std::string ValueType::canonical_number(const std::string &value) const {
  std::string text = with_ascii_minus(single_spaced(value));
  char *end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  const std::string digits = text.substr(0, end - text.c_str());
  const std::string rest = trimmed(text.substr(digits.size()));
  std::string fault;
  if (has_decimal_comma(text))
    fault = "has a comma. Write decimals with a point, and thousands without a separator";
  else if (digits.empty() || digits.find_first_of("xX") != std::string::npos)
    fault = "is not a number";
  else if (rest.empty() && !std::isfinite(number))
    fault = "is not a finite number";
  else if (!rest.empty() && rest.find_first_of("0123456789+-.,;") == 0)
    fault = "is not a single number";
  else if (!rest.empty())
    fault = "has " + in_quotes(rest) + " after the number. Leave out units and arithmetic";
  else if (kind == Kind::integer && digits.find_first_of(".eE") != std::string::npos)
    fault = "is not written as a whole number";
  else if (kind == Kind::integer && (number < lower || std::abs(number) > largest_integer))
    fault = "is out of range";
  if (!fault.empty())
    throw std::invalid_argument(in_quotes(value) + ' ' + fault + '.');
  return text;
}

std::string ValueType::canonical_choice(const std::string &value) const {
  if (std::count(choices.begin(), choices.end(), value) > 0)
    return value;
  for (const std::string &choice : choices)
    if (folded(choice) == folded(value))
      return choice;
  const auto nearest = nearest_spelling(value, choices);
  throw std::invalid_argument(in_quotes(value) + " is unknown." +
                              (nearest ? " Did you mean '" + *nearest + "'?" : ""));
}

std::string ValueType::canonical_list(const std::string &value,
                                      const std::filesystem::path &folder) const {
  if (item->is_free_text() && !item->is_path())
    return single_spaced(value);
  std::vector<std::string> items = split_and_trim(value, separator);
  if (items.back().empty())
    items.pop_back();
  const auto length = static_cast<double>(items.size());
  if (length > upper && separator == "," && has_decimal_comma(value))
    throw std::invalid_argument(in_quotes(value) + " has " + std::to_string(items.size()) +
                                " values. Write decimals with a point.");
  for (std::string &entry : items)
    entry = item->canonical(entry, folder);
  if (length < lower || length > upper)
    throw std::invalid_argument(in_quotes(value) + " has too " + (length < lower ? "few" : "many") +
                                " values.");
  return boost::join(items, separator + ' ');
}

std::string ValueType::canonical(const std::string &value,
                                 const std::filesystem::path &folder) const {
  switch (kind) {
  case Kind::integer:
  case Kind::number:
    return canonical_number(value);
  case Kind::choice:
    return canonical_choice(value);
  case Kind::list:
    return canonical_list(value, folder);
  case Kind::path:
    return resolve_user_path(value, folder).string();
  case Kind::file_list:
    return canonical_file_list(value, folder);
  case Kind::formula:
    return canonical_formula(value, folder);
  default:
    return single_spaced(value);
  }
}

std::string ValueType::refusal(const std::string &value) const {
  if (kind == Kind::list && !is_free_text())
    return in_quotes(value) + " has a value that is out of range.";
  if (kind != Kind::number && kind != Kind::integer)
    return in_quotes(value) + " does not have the right form.";
  // Descriptions round their bounds, so an open end looks like a closed one.
  const double number = std::strtod(value.c_str(), nullptr);
  return in_quotes(value) + " is out of range" +
         (number == lower || number == upper ? ", since that end is excluded." : ".");
}

} // namespace tertium
