#pragma once

#include <string>
#include <vector>

namespace tertium {

/// The shortest text that gives the same number back.
std::string exact_text(double value);

/// The same for several, with commas.
std::string exact_text(const std::vector<double> &values);

/// Rows of one or two arguments and a value.
using TableRows = std::vector<std::vector<double>>;

/// Those as `1: 2, 3: 4`.
std::string rows_text(const TableRows &rows);

/// The formula that is linear between the @p rows, in some @p arguments such as "ep, theta". It is
/// a number if all have the same value.
std::string table_formula(const std::string &arguments, const TableRows &rows);

} // namespace tertium
