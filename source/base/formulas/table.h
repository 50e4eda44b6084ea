#pragma once

#include "base/formulas/interval_operations.h"

#include <string>
#include <vector>

namespace tertium {

/// A function of one or two arguments that is linear between its rows and constant beyond them.
class Table {
public:
  /// The arguments, then the value.
  struct Row {
    std::vector<double> numbers;
    std::string origin; ///< For messages.
  };

  /// Among rows with the same second argument, the first must not fall; two equal ones make a jump.
  /// Throws std::invalid_argument.
  explicit Table(const std::vector<Row> &rows);

  double operator()(double first, double second) const;

  OperationBounds bounds(const Interval &first, const Interval &second) const;

  /// The values of either argument at which it may bend.
  std::vector<double> knots() const;

private:
  struct Curve {
    double operator()(double first) const;
    OperationBounds bounds(const Interval &first) const;

    double second = 0;
    std::vector<double> firsts, values;
  };

  std::vector<Curve> curves; // by rising second argument
};

} // namespace tertium
