#include "base/formulas/table_calls.h"

#include "base/formulas/csv_table.h"
#include "base/number_text.h"
#include "base/parameters/value_type.h"

#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/predicate.hpp>

#include <cmath>
#include <functional>

namespace tertium {
namespace {

constexpr const char *table_forms =
    "Write table(t, 0: 0, 1: 2.5), table(ep, theta, 0: 20: 250, 0.1: 20: 300) or "
    "table(t, \"load.csv\"), with decimal points.";

using TableItems = std::vector<std::string>;

/// Replaces the items of each call of table().
std::string rewrite_tables(const std::string &text,
                           const std::function<TableItems(TableItems)> &rewrite) {
  const std::string name = "table";
  const auto is_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  std::string result;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const std::size_t open = boost::istarts_with(std::string_view(text).substr(k), name)
                                 ? text.find_first_not_of(' ', k + name.size())
                                 : std::string::npos;
    if (open == std::string::npos || text[open] != '(' || (k > 0 && is_word(text[k - 1]))) {
      result += text[k];
      continue;
    }
    const std::string inside = split_formulas(text.substr(open + 1), ")")[0];
    k = open + 1 + inside.size();
    if (k == text.size())
      return result + name + '(' + inside; // The parser tells what is missing.
    TableItems items = split_formulas(inside, ",");
    for (std::string &item : items)
      item = trimmed(item);
    result += name + '(' + boost::join(rewrite(items), ", ") + ')';
  }
  return result;
}

bool is_quoted(const std::string &item) {
  return item.size() > 1 && item.front() == '"' && item.back() == '"';
}

std::string unquoted(const std::string &item) {
  return is_quoted(item) ? item.substr(1, item.size() - 2) : item;
}

/// The number of items before the rows or the file.
std::size_t count_arguments(const TableItems &items) {
  const auto is_data = [](const std::string &item) {
    return is_quoted(item) ||
           (split_formulas(item, ":").size() > 1 && item.find('?') == std::string::npos);
  };
  return std::find_if(items.begin(), items.end(), is_data) - items.begin();
}

std::vector<Table::Row> rows_of(const TableItems &items, std::size_t n_arguments) {
  if (n_arguments == 0 || n_arguments > 2 || n_arguments == items.size() ||
      (is_quoted(items[n_arguments]) && items.size() > n_arguments + 2))
    throw std::invalid_argument(
        std::string("A table takes one or two arguments, and then its rows or a file. ") +
        table_forms);
  if (is_quoted(items[n_arguments]))
    return read_csv_table(unquoted(items[n_arguments]), n_arguments,
                          items.size() > n_arguments + 1 ? unquoted(items.back()) : "");
  std::vector<Table::Row> rows;
  for (std::size_t k = n_arguments; k < items.size(); ++k) {
    Table::Row &row = rows.emplace_back(Table::Row{{}, "The row " + in_quotes(items[k])});
    for (const std::string &entry : split_formulas(items[k], ":"))
      row.numbers.push_back(typed_number<double>(entry).value_or(NAN));
    if (row.numbers.size() != n_arguments + 1 ||
        !std::all_of(row.numbers.begin(), row.numbers.end(),
                     [](double number) { return std::isfinite(number); }))
      throw std::invalid_argument(row.origin + " is not " + std::to_string(n_arguments + 1) +
                                  " numbers with colons between them. " + table_forms);
  }
  return rows;
}

} // namespace

std::vector<std::string> split_formulas(const std::string &text, const std::string &separators) {
  std::vector<std::string> parts(1);
  int depth = 0;
  bool in_name = false;
  for (const char character : text) {
    in_name = in_name != (character == '"');
    if (!in_name && depth == 0 && separators.find(character) != std::string::npos) {
      parts.emplace_back();
      continue;
    }
    parts.back() += character;
    if (!in_name)
      depth += character == '(' ? 1 : character == ')' ? -1 : 0;
  }
  return parts;
}

std::string extract_tables(const std::string &formula, std::vector<Table> &tables) {
  if (split_formulas(formula, ":").size() > 1 && formula.find('?') == std::string::npos)
    throw std::invalid_argument(std::string("A colon is out of place. ") + table_forms);
  if (boost::iends_with(unquoted(trimmed(formula)), ".csv"))
    throw std::invalid_argument(std::string("A file goes in a table. ") + table_forms);
  return rewrite_tables(formula, [&](const TableItems &items) {
    const std::size_t n_arguments = count_arguments(items);
    const std::string index = std::to_string(tables.size());
    tables.emplace_back(rows_of(items, n_arguments));
    return TableItems{index, extract_tables(items[0], tables),
                      n_arguments > 1 ? extract_tables(items[1], tables) : "0"};
  });
}

std::string canonical_formula(const std::string &formula, const std::filesystem::path &folder) {
  std::vector<std::string> files;
  const auto for_each_file = [](const std::string &text, const auto &change) {
    std::function<TableItems(TableItems)> visit = [&](TableItems items) {
      const std::size_t n_arguments = count_arguments(items);
      for (std::size_t k = 0; k < n_arguments; ++k)
        items[k] = rewrite_tables(items[k], visit);
      if (n_arguments < items.size() && is_quoted(items[n_arguments]))
        change(items[n_arguments]);
      return items;
    };
    return rewrite_tables(text, visit);
  };

  // The blanks in a file's name must stay as they are.
  const std::string tidy = single_spaced(for_each_file(
      formula, [&](std::string &file) { files.push_back(std::exchange(file, "\"\"")); }));
  auto next = files.begin();
  return for_each_file(tidy, [&](std::string &file) {
    if (next != files.end())
      file = '"' + resolve_user_path(*next++, folder).string() + '"';
  });
}

} // namespace tertium
