#include "check/temperature_bounds.h"

#include "base/text.h"

namespace tertium {

bool TemperatureBounds::are_kept(const Instant &instant, const Vector &x, bool is_reported) {
  const Overshoot overshoot = system.find_overshoot(x, history.bounds);
  tried = overshoot.bounds;
  const bool is_lumped = instant.lumps_capacity;
  if (overshoot.crossing_time > 0 && !is_lumped) {
    history.lumped_until =
        std::nextafter(history.time + overshoot.crossing_time, std::numeric_limits<double>::max());
    shocked_place = overshoot.place;
    return false;
  }

  // A lumping from before this load step has been told of.
  if (is_reported && is_lumped && !shocked_place.empty() &&
      !std::exchange(has_told_of_lumping, true))
    progress.notice(formatted("The cells at %s are too coarse for so sudden a change of "
                              "temperature. Until t = %.3g the heat capacity is lumped, "
                              "which keeps the temperature from going the wrong way but lets heat "
                              "run ahead. Use thinner cells there.",
                              shocked_place, history.lumped_until));
  if (is_reported && overshoot.excess > 0 && !std::exchange(has_told_of_overshoot, true))
    progress.notice(formatted("The temperature near %s goes the wrong way, by %.3g at t = "
                              "%.6g. Use thinner cells there, or 'Degree = 1'.",
                              overshoot.place, overshoot.excess, instant.time));
  return true;
}

} // namespace tertium
