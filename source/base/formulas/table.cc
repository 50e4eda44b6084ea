#include "base/formulas/table.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

namespace tertium {

Table::Table(const std::vector<Row> &rows) {
  std::map<double, Curve> by_second;
  for (const auto &[numbers, origin] : rows) {
    const double second = numbers.size() > 2 ? numbers[1] : 0;
    Curve &curve = by_second[second];
    if (!curve.firsts.empty() && numbers[0] < curve.firsts.back())
      throw std::invalid_argument(origin +
                                  " is out of order. Sort the rows by their first number, rising.");
    curve.second = second;
    curve.firsts.push_back(numbers[0]);
    curve.values.push_back(numbers.back());
  }
  if (rows.empty())
    throw std::invalid_argument("The table has no rows. Write table(t, 0: 0, 1: 5), or name a "
                                "file, as in table(t, \"load.csv\").");
  for (auto &entry : by_second)
    curves.push_back(std::move(entry.second));
}

double Table::Curve::operator()(double first) const {
  const std::size_t above = std::lower_bound(firsts.begin(), firsts.end(), first) - firsts.begin();
  if (above == 0 || above == firsts.size())
    return above == 0 ? values.front() : values.back();
  const double share = (first - firsts[above - 1]) / (firsts[above] - firsts[above - 1]);
  return share == 1 ? values[above]
                    : values[above - 1] + share * (values[above] - values[above - 1]);
}

double Table::operator()(double first, double second) const {
  if (std::isnan(first) || std::isnan(second))
    return NAN;
  const auto above = std::partition_point(
      curves.begin(), curves.end(), [&](const Curve &curve) { return curve.second < second; });
  if (above == curves.begin() || above == curves.end())
    return (above == curves.begin() ? curves.front() : curves.back())(first);
  const Curve &below = *std::prev(above);
  const double share = (second - below.second) / (above->second - below.second);
  return (1 - share) * below(first) + share * (*above)(first);
}

OperationBounds Table::Curve::bounds(const Interval &first) const {
  OperationBounds result{Interval::hull((*this)(first.lower()), (*this)(first.upper()))};
  for (std::size_t k =
           std::lower_bound(firsts.begin(), firsts.end(), first.lower()) - firsts.begin();
       k < firsts.size() && firsts[k] < first.upper(); ++k) {
    result.range = hull(result.range, values[k]);
    result.jumps = result.jumps || (k > 0 && firsts[k] == firsts[k - 1]);
    if (result.jumps || firsts[k] > first.lower())
      result.steepness = OperationBounds::unbounded;
  }
  return result;
}

OperationBounds Table::bounds(const Interval &first, const Interval &second) const {
  OperationBounds result{(*this)(first.lower(), second.lower())};
  const auto range_of = [&](const Curve &curve) {
    const OperationBounds own = curve.bounds(first);
    result.steepness = std::max(result.steepness, own.steepness);
    result.jumps = result.jumps || own.jumps;
    return own.range;
  };
  const auto first_above = [&](double value) {
    return std::partition_point(curves.begin(), curves.end(),
                                [&](const Curve &curve) { return curve.second < value; });
  };
  const auto range_at = [&](double value) {
    const auto above = first_above(value);
    if (above == curves.begin() || above == curves.end())
      return range_of(above == curves.begin() ? curves.front() : curves.back());
    const Curve &below = *std::prev(above);
    const double share = (value - below.second) / (above->second - below.second);
    return (1 - share) * range_of(below) + share * range_of(*above);
  };

  result.range = range_at(second.lower());
  if (is_point(second))
    return result;
  result.range = hull(result.range, range_at(second.upper()));
  for (auto curve = first_above(second.lower()); curve != first_above(second.upper()); ++curve)
    if (curve->second > second.lower()) {
      result.range = hull(result.range, range_of(*curve));
      result.steepness = OperationBounds::unbounded;
    }
  return result;
}

std::vector<double> Table::knots() const {
  std::vector<double> all;
  for (const Curve &curve : curves) {
    all.insert(all.end(), curve.firsts.begin(), curve.firsts.end());
    all.push_back(curve.second);
  }
  return all;
}

} // namespace tertium
