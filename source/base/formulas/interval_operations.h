#pragma once

#include "base/formulas/interval.h"

#include <boost/container/small_vector.hpp>

#include <string>

namespace tertium {

/// What one operation of a formula does while its operands run through their intervals.
struct OperationBounds {
  static constexpr double unbounded = std::numeric_limits<double>::infinity();

  Interval range;

  /// How far the operands reach, in lengths over which the operation keeps its character, such as
  /// a radian of a sine. Unbounded across a kink, a jump or a pole.
  double steepness = 0;

  bool jumps = false;
};

using OperandBounds = boost::container::small_vector<Interval, 3>;
using IntervalOperation = OperationBounds (*)(const OperandBounds &);

/// That of an operator or a function of formulas, but for `table`. One that is not known may have
/// any value.
IntervalOperation find_interval_operation(const std::string &name);

} // namespace tertium
