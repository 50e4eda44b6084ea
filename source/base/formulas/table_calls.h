#pragma once

#include "base/formulas/table.h"

#include <filesystem>

namespace tertium {

/// Splits at any of @p separators outside parentheses and double quotes.
std::vector<std::string> split_formulas(const std::string &text, const std::string &separators);

/// Moves the rows or file of each table(...) in a formula to @p tables, and leaves a call
/// table(index, first, second). Throws std::invalid_argument.
std::string extract_tables(const std::string &formula, std::vector<Table> &tables);

/// With single blanks, and with the files of its tables found from @p folder.
std::string canonical_formula(const std::string &formula, const std::filesystem::path &folder);

} // namespace tertium
