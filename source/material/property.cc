#include "material/property.h"

#include "base/text.h"
#include "material/differentiated.h"

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <algorithm>

namespace tertium {
namespace {

std::string bounds_in_words(const Property::Bounds &bounds) {
  return std::isfinite(bounds.high)  ? formatted("above %g and below %g", bounds.low, bounds.high)
         : std::isfinite(bounds.low) ? formatted("a number greater than %g", bounds.low)
                                     : "a finite number";
}

} // namespace

Property::Property(const std::string &key, const Expression &formula, Bounds bounds)
    : name(key), formula(formula), range(bounds), is_variable(formula.depends_on("theta")) {
  if (is_variable)
    return;
  constant = formula({0});
  if (!(constant > range.low && constant < range.high))
    throw ParameterError(key, formatted("Bad value for '%s': %g is out of range. It must be %s.",
                                        key, constant, bounds_in_words(range)));
}

void Property::declare(dealii::ParameterHandler &prm, const std::string &key,
                       const std::string &documentation, Bounds bounds) {
  name = key;
  add_expression(prm, key, formula, {"theta"}, documentation);
  prm.add_action(key, [this, bounds](const std::string &text) {
    if (!text.empty())
      *this = Property(name, formula, bounds);
  });
}

double Property::checked(double temperature) const {
  const double value = formula({temperature});
  if (!(value > range.low && value < range.high))
    throw PropertyOutOfRange(name, formatted("'%s' is %g at theta = %g. It must be %s.", name,
                                             value, temperature, bounds_in_words(range)));
  return value;
}

double Property::slope(double temperature) const {
  return is_variable
             ? tertium::slope([this](double theta) { return formula({theta}); }, temperature)
             : 0;
}

double Property::integral(double from, double to) const {
  if (!is_variable)
    return constant * (to - from);
  return integrate_formula([this](double theta) { return checked(theta); }, from, to,
                           formula.landmarks());
}

void Property::require() const {
  required(formula ? std::optional(0.0) : std::nullopt, name);
}

double integrate_formula(const std::function<double(double)> &function, double from, double to,
                         const std::vector<double> &landmarks) {
  constexpr unsigned int most_halvings = 24;
  constexpr double tolerance = 1e-9;
  const auto piece = [&](double start, double end) {
    // Boost's test of the error holds for an interval that is about 1 long.
    const auto scaled = [&](double share) { return function(start + share * (end - start)); };
    return (end - start) * boost::math::quadrature::gauss_kronrod<double, 15>::integrate(
                               scaled, 0.0, 1.0, most_halvings, tolerance);
  };
  double start = std::min(from, to);
  const double end = std::max(from, to);
  double sum = 0;
  for (auto mark = std::upper_bound(landmarks.begin(), landmarks.end(), start);
       mark != landmarks.end() && *mark < end; start = *mark++)
    sum += piece(start, *mark);
  sum += start < end ? piece(start, end) : 0;
  return from < to ? sum : -sum;
}

} // namespace tertium
