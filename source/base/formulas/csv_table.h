#pragma once

#include "base/formulas/table.h"

#include <filesystem>

namespace tertium {

/// The rows of a CSV file as spreadsheets save it, in any encoding and with either decimal mark.
/// The first @p n_arguments columns are the arguments. @p column is the title or the number of
/// the values' column, and may be empty if there is only one. Throws std::invalid_argument.
std::vector<Table::Row> read_csv_table(const std::filesystem::path &file, unsigned int n_arguments,
                                       const std::string &column);

} // namespace tertium
