#include "mesh/readers/msh/msh_stream.h"

#include "base/number_text.h"
#include "base/text.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace tertium {
namespace {

bool is_msh_blank(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

} // namespace

MshStream::MshStream(std::string_view contents, std::string file)
    : rest(contents), file(std::move(file)) {
  output.reserve(contents.size());
}

bool MshStream::at_end() const {
  return std::all_of(rest.begin(), rest.end(), is_msh_blank);
}

std::string_view MshStream::word() {
  if (at_end())
    refuse_truncated();
  for (; is_msh_blank(rest[0]); rest.remove_prefix(1))
    line_number += rest[0] == '\n' ? 1 : 0;
  const std::string_view text =
      rest.substr(0, std::find_if(rest.begin(), rest.end(), is_msh_blank) - rest.begin());
  rest.remove_prefix(text.size());
  return text;
}

std::string_view MshStream::rest_of_line() {
  const std::string_view text = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(text.size());
  return without_blanks(text);
}

void MshStream::start_binary_block() {
  rest_of_line();
  if (rest.empty())
    refuse_truncated();
  rest.remove_prefix(1);
  binary = seen_binary = true;
}

void MshStream::end_binary_block() {
  if (binary)
    output += '\n';
  binary = false;
}

template <typename Number>
Number MshStream::read(const char *what) {
  if (binary) {
    Number value{};
    if (rest.size() < sizeof value)
      refuse_truncated();
    std::memcpy(&value, rest.data(), sizeof value);
    rest.remove_prefix(sizeof value);
    return value;
  }
  const std::string_view text = word();
  if (const std::optional<Number> value = to_number<Number>(text))
    return *value;
  refuse("Expected " + std::string(what) + " in $" + section + ", but found " +
         in_quotes(std::string(text)) +
         (text[0] == '$' ? ". The section is shorter than its counts say." : "."));
}

template <typename Number>
void MshStream::write(Number value) {
  std::array<char, 32> text{};
  if (binary) {
    std::memcpy(text.data(), &value, sizeof value);
    output.append(text.data(), sizeof value);
    return;
  }
  output.append(text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr);
  output += ' ';
}

void MshStream::write_line(std::string_view text) {
  (output += text) += '\n';
}

void MshStream::end_record() {
  if (!binary)
    output += '\n';
}

void MshStream::check_count(std::int64_t count, const char *what) const {
  if (count < 0 || static_cast<std::size_t>(count) > rest.size())
    refuse("$" + section + " gives " + std::to_string(count) + " as " + what +
           ", which the rest of the file cannot hold. The file is truncated or damaged.");
}

void MshStream::refuse(const std::string &cause) const {
  throw InputError({file, line()}, cause);
}

void MshStream::refuse_truncated() const {
  refuse("The file is truncated: it ends before $End" + section + ".");
}

template int MshStream::read(const char *);
template std::uint64_t MshStream::read(const char *);
template double MshStream::read(const char *);
template void MshStream::write(int);
template void MshStream::write(std::uint64_t);
template void MshStream::write(double);

} // namespace tertium
