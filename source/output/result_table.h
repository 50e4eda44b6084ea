#pragma once

#include <tertium/output/postprocessor.h>

#include <set>

namespace tertium {

/// The rows of results.csv. A value that a row lacks is NaN here and empty in the file.
struct ResultTable {
  void add_row(const Columns &row);

  /// Throws InputError if there is no such column.
  std::vector<double> column(const std::string &name) const;

  std::string csv() const;

  std::vector<std::string> names;
  std::vector<std::vector<double>> rows;

  /// Columns that came after a checkpoint's rows without the user asking. They read `nan` there, so
  /// that a script which takes every cell for a number keeps working.
  std::set<std::string> always_numeric;
};

} // namespace tertium
