#include "mesh/readers/inp/inp_scanner.h"

#include "base/number_text.h"
#include "base/text.h"
#include "mesh/readers/common/fortran_number.h"
#include "mesh/readers/common/included_file.h"
#include "mesh/readers/mesh_readers.h"

#include <algorithm>
#include <cctype>
#include <regex>

namespace tertium {
namespace {

/// Splits at the commas outside double quotes.
void split_inp_fields(std::string_view line, std::vector<std::string_view> &fields) {
  fields.clear();
  bool in_string = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= line.size(); ++i)
    if (i == line.size() || (line[i] == ',' && !in_string)) {
      fields.push_back(without_blanks(line.substr(start, i - start)));
      start = i + 1;
    } else if (line[i] == '"') {
      in_string = !in_string;
    }
  while (!fields.empty() && fields.back().empty())
    fields.pop_back();
}

/// Abaqus ignores letter case and blanks in keywords and the keys of parameters.
std::string inp_key(std::string_view text) {
  std::string key = folded(std::string(text));
  key.erase(std::remove(key.begin(), key.end(), ' '), key.end());
  return key;
}

std::string inp_keyword_name(std::string_view line) {
  return inp_key(line.substr(1, line.find(',') - 1));
}

/// Some programs end a keyword line with a comma although data comes next.
bool continues_keyword(std::string_view line) {
  if (line.empty() || std::isalpha(static_cast<unsigned char>(line[0])) == 0)
    return false;
  const std::string first = inp_key(line.substr(0, line.find(',')));
  return line.find('=') != std::string_view::npos || first == "generate" || first == "internal" ||
         first == "unsorted";
}

} // namespace

std::string inp_name(std::string_view field) {
  std::string name(field);
  name.erase(std::remove(name.begin(), name.end(), '"'), name.end());
  return trimmed(name);
}

InpScanner::InpScanner(const std::filesystem::path &file) {
  open(file);
  first_bytes = total_bytes;
}

void InpScanner::rewind() {
  open_files.front().position = 0;
  open_files.front().place.line = 1;
  total_bytes = first_bytes;
  first_names = names.size() - 1;
}

void InpScanner::open(const std::filesystem::path &file) {
  const std::string bytes = read_mesh_bytes(file, total_bytes);
  total_bytes += bytes.size();
  open_files.push_back({decode_text(bytes), 0, {static_cast<unsigned int>(names.size()), 1}});
  names.push_back(file.string());
}

void InpScanner::include(const std::string &name) {
  open(included_file(name, location(), names[0], open_files.size(), names.size() - first_names));
}

/// The next line of the innermost file that is neither blank nor a comment. Empty at its end.
std::string_view InpScanner::peek() {
  for (OpenFile &file = open_files.back(); file.position < file.text.size(); consume()) {
    const std::string_view rest = std::string_view(file.text).substr(file.position);
    const std::string_view line = without_blanks(rest.substr(0, rest.find('\n')));
    if (!line.empty() && line.substr(0, 2) != "**")
      return line;
  }
  return {};
}

std::string_view InpScanner::peek_through_includes() {
  for (;;) {
    const std::string_view line = peek();
    if (line.empty() && open_files.size() > 1)
      open_files.pop_back();
    else if (!line.empty() && line[0] == '*' && inp_keyword_name(line) == "include")
      include(consume_keyword().value("input"));
    else
      return line;
  }
}

void InpScanner::consume() {
  OpenFile &file = open_files.back();
  file.position = std::min(file.text.find('\n', file.position), file.text.size()) + 1;
  ++file.place.line;
}

InpKeyword InpScanner::consume_keyword() {
  std::string line(peek());
  current_place = open_files.back().place;
  for (consume(); line.back() == ',' && continues_keyword(peek()); consume())
    line += peek();

  std::vector<std::string_view> items;
  split_inp_fields(line, items);
  InpKeyword keyword{
      inp_keyword_name(line), {}, single_spaced(std::string(items[0].substr(0, 80)))};
  for (std::size_t i = 1; i < items.size(); ++i) {
    const std::size_t equals = items[i].find('=');
    keyword.parameters[inp_key(items[i].substr(0, equals))] =
        equals == std::string_view::npos ? "" : inp_name(items[i].substr(equals + 1));
  }
  return keyword;
}

std::optional<InpKeyword> InpScanner::next_keyword() {
  for (std::string_view line; !(line = peek_through_includes()).empty(); consume())
    if (line[0] == '*')
      return consume_keyword();
  return std::nullopt;
}

bool InpScanner::next_data() {
  for (std::string_view line; !(line = peek_through_includes()).empty() && line[0] != '*';) {
    current_place = open_files.back().place;
    consume();
    split_inp_fields(line, current_fields);
    if (!current_fields.empty())
      return true;
  }
  return false;
}

unsigned int InpScanner::label(std::string_view field) const {
  const std::optional<unsigned int> value = to_number<unsigned int>(field);
  if (!value)
    refuse("Expected a whole number from 0 to 4294967295, but found " +
           in_quotes(std::string(field)) + ".");
  return *value;
}

double inp_number(std::string_view field, const SourceLocation &where) {
  std::optional<double> value = field.empty() ? 0. : fortran_number(field);
  if (!value && field.size() <= 40) {
    // Fortran ignores blanks beside a sign or the exponent's letter.
    static const std::regex blanks(" ?([-+de]) ?");
    value = fortran_number(std::regex_replace(folded(std::string(field)), blanks, "$1"));
  }
  if (!value)
    throw InputError(where, "Expected a finite number such as -1.5e-3, but found " +
                                in_quotes(std::string(field)) + ".");
  return *value;
}

double InpScanner::number(std::string_view field) const {
  const std::optional<double> plain = fortran_number(field);
  return plain ? *plain : inp_number(field, location());
}

} // namespace tertium
