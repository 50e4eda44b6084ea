#pragma once

#include <algorithm>
#include <cmath>

namespace tertium {

/// For a forward difference in the temperature. Formulas such as sqrt(theta) end at 0, so it goes
/// upwards.
inline double difference_step(double temperature) {
  return 1e-7 * std::max(1.0, std::abs(temperature));
}

/// The slope of a user's formula at @p x, by central differences; one-sided at the edge of its
/// domain. It only enters the tangent, so its error slows Newton's method and changes no result.
template <typename Function>
double slope(const Function &function, double x) {
  const double step = x == 0 ? 1e-9 : 1e-6 * std::abs(x);
  const double above = function(x + step);
  const double central = (above - function(x - step)) / (2 * step);
  return std::isfinite(central) ? central : (above - function(x)) / step;
}

/// A user's @p formula in p and theta, with the derivatives that its arguments carry.
template <typename Formula, typename Number>
Number with_slopes(const Formula &formula, const Number &pressure, const Number &temperature) {
  const double p = pressure.val();
  const double theta = temperature.val();
  const auto at_pressure = [&](double x) { return formula({x, theta}); };
  const auto at_temperature = [&](double x) { return formula({p, x}); };
  Number value = formula({p, theta});
  if (formula.depends_on("p"))
    value += slope(at_pressure, p) * (pressure - p);
  if (formula.depends_on("theta"))
    value += slope(at_temperature, theta) * (temperature - theta);
  return value;
}

} // namespace tertium
