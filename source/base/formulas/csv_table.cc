#include "base/formulas/csv_table.h"

#include <tertium/base/errors.h>

#include "base/number_text.h"

#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <cmath>
#include <regex>

namespace tertium {
namespace {

constexpr std::uintmax_t most_csv_bytes = 50'000'000;

struct CsvRecord {
  unsigned int line;
  std::vector<std::string> fields;
};

/// Whether a field is meant as a number, well formed or not.
bool is_numeral(const std::string &field) {
  const std::size_t first = field.find_first_not_of("+-.,");
  return first != std::string::npos && field[first] >= '0' && field[first] <= '9';
}

/// Whether a field is a number with either decimal mark, and no title such as "20 mm".
bool is_plain_number(const std::string &field) {
  return is_numeral(field) && field.find_first_not_of("0123456789+-.,eE' ") == std::string::npos;
}

/// Whether a field is what a slip or a failed formula leaves in place of a number.
bool is_spoilt_number(const std::string &field) {
  static const std::regex spoilt(R"([-+]?(nan|inf|[o0-9.,]+)|#n/?[adv]|#[^ ]+[!?]|err:[0-9]+)");
  return field.size() < 40 && std::regex_match(folded(field), spoilt);
}

/// A spreadsheet also starts its error values with #, and fills a narrow column with it.
bool is_csv_comment(const std::vector<std::string> &fields) {
  const bool is_cell =
      is_spoilt_number(fields[0]) || fields[0].find_first_not_of('#') == std::string::npos;
  return fields[0].rfind('#', 0) == 0 &&
         !(is_cell && fields.size() > 1 && is_plain_number(fields[1]));
}

/// That of a `sep=` line, or else the first of tab, semicolon, comma and blank in the last line.
char find_delimiter(const std::string &text) {
  if (boost::istarts_with(text, "sep=") && text.size() > 4)
    return text[4];
  const std::size_t end = text.find_last_not_of("\n ");
  const std::size_t start = end == std::string::npos ? end : text.rfind('\n', end);
  std::string unquoted;
  bool is_quoted = false;
  for (std::size_t k = start + 1; k <= end && k < text.size(); ++k) {
    is_quoted = is_quoted != (text[k] == '"');
    unquoted += is_quoted ? '"' : text[k];
  }
  for (const char delimiter : {'\t', ';', ','})
    if (unquoted.find(delimiter) != std::string::npos)
      return delimiter;
  return ' ';
}

/// Without empty records, and without empty fields at their ends.
std::vector<CsvRecord> split_records(const std::string &text, char delimiter) {
  std::vector<CsvRecord> records;
  CsvRecord record{1, {""}};
  unsigned int line = 1;
  bool is_quoted = false;
  char previous = 0;
  for (const char character : text + '\n') {
    line += character == '\n' ? 1 : 0;
    if (character == '"') {
      is_quoted = !is_quoted;
      if (is_quoted && previous == '"')
        record.fields.back() += '"';
    } else if (is_quoted || (character != delimiter && character != '\n')) {
      record.fields.back() += character;
    } else if (character == '\n') {
      for (std::string &field : record.fields)
        field = with_ascii_minus(single_spaced(field));
      while (!record.fields.empty() && record.fields.back().empty())
        record.fields.pop_back();
      if (!record.fields.empty() && !is_csv_comment(record.fields))
        records.push_back(record);
      record = {line, {""}};
    } else if (delimiter != ' ' || !record.fields.back().empty()) {
      record.fields.emplace_back();
    }
    previous = character;
  }
  if (is_quoted)
    records.push_back({record.line, {"0\""}});
  return records;
}

/// Whether @p mark could separate thousands in @p field.
bool groups_thousands(const std::string &field, char mark) {
  const std::size_t first_digit = field.find_first_not_of("+-");
  std::size_t position = field.find(mark);
  if (position == first_digit || position > first_digit + 3 || field[first_digit] == '0' ||
      field.find_first_of("eE") != std::string::npos)
    return false;
  for (; position != std::string::npos; position = field.find(mark, position + 1))
    if (std::min(field.find_first_not_of("0123456789", position + 1), field.size()) != position + 4)
      return false;
  return true;
}

class CsvTable {
public:
  explicit CsvTable(const std::filesystem::path &file) : file(file.string()) {
    std::string text;
    try {
      text = decode_text(read_bytes(file, most_csv_bytes));
    } catch (const InputError &error) {
      throw std::invalid_argument(error.what());
    }
    if (boost::starts_with(text, "PK\3\4") || text.find('\0') != std::string::npos)
      throw std::invalid_argument(this->file + " is not text. Save the sheet as CSV.");
    delimiter = find_delimiter(text);
    records = split_records(text, delimiter);

    // A line with numbers is never dropped as a title, though its first one is missing.
    const auto first = std::find_if(records.begin(), records.end(), [](const CsvRecord &record) {
      return is_numeral(record.fields[0]) ||
             (record.fields.size() > 1 &&
              std::all_of(record.fields.begin() + 1, record.fields.end(), is_numeral) &&
              record.fields[0].empty());
    });
    titles.assign(records.begin(), first);
    records.erase(records.begin(), first);
    if (records.empty())
      throw std::invalid_argument(this->file + " has no line that starts with a number. The "
                                               "arguments go in the first columns.");
  }

  std::vector<Table::Row> rows(unsigned int n_arguments, const std::string &column) const {
    std::vector<std::size_t> columns{0, 1};
    columns.resize(n_arguments);
    columns.push_back(find_column(n_arguments, column));
    check_titles(columns, column);
    const char mark = decimal_mark(columns);
    std::vector<Table::Row> all;
    for (const CsvRecord &record : records) {
      Table::Row &row = all.emplace_back(Table::Row{{}, place_of(record)});
      if (record.fields.size() > width())
        refuse(record, "It has more fields than the first row. Where commas separate the fields, "
                       "write decimals with a point.");
      for (const std::size_t index : columns)
        row.numbers.push_back(number_in(record, index, mark));
    }
    return all;
  }

private:
  std::string place_of(const CsvRecord &record) const {
    return SourceLocation{file, record.line}.text();
  }

  [[noreturn]] void refuse(const CsvRecord &record, const std::string &cause) const {
    throw std::invalid_argument(place_of(record) + ": " + cause);
  }

  std::size_t width() const {
    return std::max(records[0].fields.size(), titles.empty() ? 0 : titles.back().fields.size());
  }

  std::size_t find_column(unsigned int n_arguments, const std::string &column) const {
    std::vector<std::string> valid;
    for (const CsvRecord &record : titles)
      for (std::size_t index = n_arguments; index < record.fields.size(); ++index) {
        if (!column.empty() && folded(record.fields[index]) == folded(column))
          return index;
        valid.push_back(record.fields[index]);
      }
    const auto number = typed_number<std::size_t>(column);
    if (number && *number > n_arguments && *number <= width())
      return *number - 1;
    const auto holds_numbers = [&](const CsvRecord &record) {
      return record.fields.size() > n_arguments + 1 &&
             std::any_of(record.fields.begin() + n_arguments + 1, record.fields.end(), is_numeral);
    };
    if (column.empty() && std::none_of(records.begin(), records.end(), holds_numbers))
      return n_arguments;
    for (std::size_t index = n_arguments; index < width(); ++index)
      valid.push_back(std::to_string(index + 1));
    throw std::invalid_argument(
        file +
        (column.empty() ? " has several columns of values. Add the title or number of one, as in "
                          "table(t, \"load.csv\", \"force\"). "
                        : " has no column of values " + in_quotes(column) + ". ") +
        suggestion(column, valid));
  }

  /// Lines of settings may come before the titles, but the last line before the numbers must not
  /// be a damaged row of those.
  void check_titles(const std::vector<std::size_t> &columns, const std::string &column) const {
    // Columns may have numbers for titles, as for temperatures, if that is how one is chosen.
    const auto number = typed_number<std::size_t>(column);
    const bool is_chosen_by_title = !column.empty() && !(number && *number <= width());
    const auto is_row = [&](const CsvRecord &record) {
      const std::vector<std::string> &fields = record.fields;
      return is_spoilt_number(fields[0]) ||
             std::any_of(columns.begin(), columns.end(), [&](std::size_t index) {
               return index < fields.size() && is_plain_number(fields[index]) &&
                      !(is_chosen_by_title && folded(fields[index]) == folded(column));
             });
    };
    const auto first_row = std::find_if_not(titles.rbegin(), titles.rend(), is_row).base();
    if (first_row != titles.end())
      refuse(*first_row,
             in_quotes(first_row->fields[0]) +
                 " is not a number, but its line looks like a row of the table. Correct "
                 "it, or start the line with # if it is a title.");
  }

  char decimal_mark(const std::vector<std::size_t> &columns) const {
    const char usual = delimiter == ';' ? ',' : '.';
    const CsvRecord *doubtful = nullptr;
    for (const CsvRecord &record : records)
      for (const std::size_t index : columns) {
        const std::string field = index < record.fields.size() ? record.fields[index] : "";
        const std::size_t last = field.find_last_of(".,");
        if (last == std::string::npos)
          continue;
        const char mark = field[last];
        const char other = mark == '.' ? ',' : '.';
        if (field.find(other) != std::string::npos || !groups_thousands(field, mark))
          return mark;
        if (field.find(mark) != last)
          return other;
        if (doubtful == nullptr && mark != usual)
          doubtful = &record;
      }
    if (doubtful != nullptr)
      refuse(*doubtful, "A mark before three digits could be for decimals or for thousands. Save "
                        "the numbers without thousands separators, and with more or fewer digits.");
    return usual;
  }

  double number_in(const CsvRecord &record, std::size_t index, char mark) const {
    if (index >= record.fields.size() || record.fields[index].empty())
      refuse(record, "Column " + std::to_string(index + 1) +
                         " is empty. Every row needs a number "
                         "there, and every quote a partner.");
    std::string field = record.fields[index];
    for (const char grouping : {mark == '.' ? ',' : '.', ' ', '\''})
      if (field.find(grouping) < field.find(mark) && groups_thousands(field, grouping))
        boost::erase_all(field, std::string(1, grouping));
    const bool has_other_mark = field.find(mark == '.' ? ',' : '.') != std::string::npos;
    std::replace(field.begin(), field.end(), mark, '.');
    const auto value = to_number<double>(field);
    if (!value || !std::isfinite(*value) || has_other_mark)
      refuse(record, in_quotes(record.fields[index]) +
                         " is not a number. Leave out units, and keep to one decimal mark.");
    return *value;
  }

  const std::string file;
  char delimiter = ',';
  std::vector<CsvRecord> titles, records;
};

} // namespace

std::vector<Table::Row> read_csv_table(const std::filesystem::path &file, unsigned int n_arguments,
                                       const std::string &column) {
  return CsvTable(file).rows(n_arguments, column);
}

} // namespace tertium
