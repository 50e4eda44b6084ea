#include "output/result_table.h"

#include "base/text.h"
#include "output/csv.h"

#include <cmath>

namespace tertium {

void ResultTable::add_row(const Columns &row) {
  rows.emplace_back(names.size(), NAN);
  for (const auto &[name, value] : row) {
    const std::size_t index = std::find(names.begin(), names.end(), name) - names.begin();
    if (index == names.size()) {
      names.push_back(name);
      for (std::vector<double> &values : rows)
        values.push_back(NAN);
    }
    rows.back()[index] = value;
  }
}

std::vector<double> ResultTable::column(const std::string &name) const {
  const std::size_t index = std::find(names.begin(), names.end(), name) - names.begin();
  if (index == names.size())
    throw InputError("The results have no column " + in_quotes(name) + ". " +
                     suggestion(name, names));
  std::vector<double> values;
  for (const std::vector<double> &row : rows)
    values.push_back(row[index]);
  return values;
}

std::string ResultTable::csv() const {
  std::string text;
  const auto add_line = [&](const auto &cell) {
    for (std::size_t k = 0; k < names.size(); ++k)
      text.append(cell(k)).push_back(k + 1 < names.size() ? ',' : '\n');
  };
  add_line([&](std::size_t k) { return csv_text(names[k]); });
  for (const std::vector<double> &row : rows)
    add_line([&](std::size_t k) {
      return std::isnan(row[k]) && always_numeric.count(names[k]) > 0 ? "nan" : csv_number(row[k]);
    });
  return text;
}

} // namespace tertium
