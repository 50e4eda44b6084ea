#include "solver/line_search.h"

namespace tertium {
namespace {

/// The energy along a step, with the diffusive field at its new values: on that the step descends.
class EnergyLine {
public:
  EnergyLine(NonlinearSystem &system, const Vector &x, const Vector &step)
      : system(system), x(x), step(step), rows(system.layout().energetic()), trial(step) {
    std::fill_n(trial.begin(), rows.end, 0.0);
    Vector induced(system.layout().partition);
    system.tangent().multiply(rows, trial, induced);
    for (unsigned int row = 0; row < rows.end; ++row)
      slope += (system.residual().value.local_element(row) + induced.local_element(row)) *
               step.local_element(row);
    slope = dealii::Utilities::MPI::sum(slope, system.layout().communicator());
    trial += x;
  }

  double at(double length) {
    for (unsigned int row = 0; row < rows.end; ++row)
      trial.local_element(row) = x.local_element(row) + length * step.local_element(row);
    return system.energy(x, trial);
  }

  /// Doubles the length from 1, where the energy is @p best, for as long as that pays.
  double extend(double best) {
    constexpr double longest = 32;
    Vector far = step;
    far *= longest;
    const double reach = longest * system.safe_length(x, far);
    double length = 1;
    while (1.2 * length < reach) {
      const double next = std::min(2 * length, reach);
      const double energy = at(next);
      if (!(energy < best))
        break;
      best = energy;
      length = next;
    }
    return length;
  }

  double slope = 0;

private:
  NonlinearSystem &system;
  const Vector &x;
  const Vector &step;
  const Range rows;
  Vector trial;
};

} // namespace

double search_line(NonlinearSystem &system, const Vector &x, const Vector &step,
                   bool is_moving_supports, bool is_shifted) {
  EnergyLine line(system, x, step);
  const double noise = 100 * system.energy_noise();
  const bool must_descend = !is_moving_supports && std::abs(line.slope) > noise;
  if (must_descend && line.slope > 0)
    return 0;

  const double start = must_descend ? line.at(0) : std::numeric_limits<double>::max() / 2;
  double length = system.safe_length(x, step);
  for (unsigned int attempt = 0; attempt < 12; ++attempt, length /= 2) {
    const double energy = line.at(length);
    if (!(energy <= start + 1e-4 * length * line.slope + noise))
      continue;

    // At the minimum of a parabola the energy has fallen by half the slope.
    const bool falls_short = must_descend && length == 1 && energy < start + 0.6 * line.slope;
    return is_shifted && falls_short ? line.extend(energy) : length;
  }
  return 0;
}

} // namespace tertium
