#include "deck/deck_step.h"

namespace tertium {

double Amplitude::operator()(double time) const {
  const auto above = std::partition_point(points.begin(), points.end(),
                                          [&](const auto &point) { return point.first < time; });
  if (above == points.begin() || above == points.end())
    return (above == points.begin() ? points.front() : points.back()).second;
  const auto &[before, value] = *std::prev(above);
  return value + (time - before) / (above->first - before) * (above->second - value);
}

} // namespace tertium
