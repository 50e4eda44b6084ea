#include "contact/gap/gap_law.h"

#include <boost/math/tools/roots.hpp>

namespace tertium {
namespace {

/// The line goes through the iterate's own gap if that is within this factor of the wanted one.
constexpr double near_gap = 2;

/// A secant between pressures that differ by less than this share is the tangent.
constexpr double near_pressure = 1e-3;

/// A secant reaches a gap at most this many times narrower.
constexpr double longest_secant = 20;

/// Narrower gaps, over the range, are lost in roundoff.
constexpr double narrowest_gap = 1e-13;

} // namespace

GapLaw::Line GapLaw::tangent_at(double gap) const {
  if (gap >= range)
    return {gap};
  Matrix3 F = identity_matrix();
  F[1][1] = gap / range;
  SolidResponse response;
  medium.respond(Deformation(F), temperature, nullptr, response);
  if (response.stress[1][1] >= 0)
    return {gap};
  return {gap, -scale * response.stress[1][1], scale * response.tangent[1][1][1][1] / range,
          -scale * response.thermal_tangent[1][1]};
}

double GapLaw::energy_at(double gap) const {
  Matrix3 F = identity_matrix();
  F[1][1] = std::min(1.0, gap / range);
  return scale * range *
         (medium.energy(F, temperature, nullptr) -
          medium.energy(identity_matrix(), temperature, nullptr));
}

double GapLaw::gap_for(double level, double c) const {
  if (level <= -c * range)
    return c > 0 ? -level / c : range;
  const auto excess = [&](double log_gap) {
    const double gap = range * std::exp(log_gap);
    return tangent_at(gap).pressure - c * gap - level;
  };
  if (excess(std::log(narrowest_gap)) <= 0)
    return narrowest_gap * range;
  const auto [low, high] =
      boost::math::tools::bisect(excess, std::log(narrowest_gap), 0.0,
                                 [](double a, double b) { return std::abs(a - b) < 1e-5; });
  return range * std::exp((low + high) / 2);
}

GapLaw::Line GapLaw::line_for(double gap, double pressure, double augmentation) const {
  const double level = pressure - augmentation * gap;
  const auto lies_beyond = [&](double other) {
    return tangent_at(other).pressure - augmentation * other > level;
  };
  const bool is_near = gap > 0 && lies_beyond(gap / near_gap) && !lies_beyond(gap * near_gap);
  Line line = tangent_at(is_near ? gap : gap_for(level, augmentation));
  if (line.pressure == 0 || (is_near && std::abs(pressure / line.pressure - 1) < near_pressure))
    return line;

  // A secant is right at once both where the parts set the gap and where they set the pressure.
  const Line other =
      tangent_at(is_near ? gap_for(pressure, 0) : std::max(gap, line.gap / longest_secant));
  if (const double secant = (other.pressure - line.pressure) / (line.gap - other.gap); secant > 0)
    line.stiffness = secant;
  return line;
}

} // namespace tertium
