#include "mesh/readers/nastran/bulk_line.h"

#include "base/number_text.h"
#include "mesh/readers/common/fortran_number.h"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>

#include <algorithm>

namespace tertium {
namespace {

/// In columns: a small field, and all the data of a line.
constexpr std::size_t small_field_width = 8, bulk_data_width = 64;

bool has_large_fields(const std::string &head) {
  return !head.empty() && (head.front() == '*' || head.back() == '*');
}

std::vector<std::string> split_bulk_line(std::string_view text, const char *separator) {
  std::vector<std::string> fields;
  boost::split(fields, text, boost::is_any_of(separator));
  for (std::string &field : fields)
    field = std::string(without_blanks(field));
  return fields;
}

/// Whether each field ends in a tab, however long it is. Else tabs only stand for blanks.
bool is_tab_separated(std::string_view text) {
  for (std::size_t k = 0; k + 1 < text.size(); ++k)
    if (text[k] == ' ' && text[k + 1] != ' ' && text[k + 1] != '\t')
      return false;
  const std::size_t tab = text.find('\t');
  return tab <= small_field_width && text.substr(0, tab).find('*') == std::string_view::npos;
}

std::string with_tabs_expanded(std::string_view text) {
  std::string columns;
  for (const char character : text)
    if (character == '\t')
      columns.append(small_field_width - columns.size() % small_field_width, ' ');
    else
      columns += character;
  return columns;
}

} // namespace

BulkLine::BulkLine(std::string_view text) {
  const bool has_commas = text.find(',') != std::string_view::npos;
  if (has_commas || is_tab_separated(text)) {
    data = split_bulk_line(text, has_commas ? "," : "\t");
    head = data.front();
    data.erase(data.begin());

    // A free line may hold more data than a fixed one, so the mark is told by its looks.
    const std::size_t count = has_large_fields(head) ? 4 : 8;
    const std::string &last = data.back();
    const bool is_number = fortran_number(last).has_value();
    if (data.size() == count + 1 ? !is_number || last[0] == '+'
                                 : !is_number && last.find_first_of("+*") == 0) {
      mark = last;
      data.pop_back();
    }
    while (data.size() > count && data.back().empty())
      data.pop_back();
    data.resize(std::max(data.size(), count));
    return;
  }

  std::string columns = with_tabs_expanded(text);
  columns.resize(bulk_data_width + 2 * small_field_width, ' ');
  const auto field = [&](std::size_t start, std::size_t width) {
    return std::string(without_blanks(std::string_view(columns).substr(start, width)));
  };
  head = field(0, small_field_width);
  const std::size_t width = (has_large_fields(head) ? 2 : 1) * small_field_width;
  for (std::size_t start = 0; start < bulk_data_width; start += width)
    data.push_back(field(small_field_width + start, width));
  mark = field(small_field_width + bulk_data_width, small_field_width);
}

} // namespace tertium
