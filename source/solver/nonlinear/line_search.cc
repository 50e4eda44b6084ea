#include "solver/nonlinear/line_search.h"

#include "solver/nonlinear/newton_constants.h"

namespace tertium {
namespace {

namespace search = constants::line_search;

/// The energy along a step, with the temperature at its new values: on that the step descends.
class EnergyLine {
public:
  EnergyLine(NonlinearSystem &system, const Vector &x, const Vector &step)
      : system(system), x(x), step(step) {
    const SystemLayout &layout = system.layout();
    const Range rows = layout.energetic();
    const Vector reduced_step = layout.ties.reduced(step);
    Vector warming = reduced_step;
    std::fill_n(warming.begin(), rows.end, 0.0);
    Vector induced(layout.partition);
    system.tangent().multiply(rows, warming, induced);
    system.add_remainder(reduced_step, induced);
    for (unsigned int row = 0; row < rows.end; ++row)
      slope += (system.residual().value.local_element(row) + induced.local_element(row)) *
               reduced_step.local_element(row);
    slope = dealii::Utilities::MPI::sum(slope, layout.communicator());
  }

  double at(double length) { return system.energy(x, step, length); }

  /// Doubles the length from 1, where the energy is @p best, for as long as that pays.
  double extend(double best) {
    Vector far = step;
    far *= search::longest_extension;
    const double reach = search::longest_extension * system.safe_length(x, far);
    double length = 1;
    while (search::least_extension * length < reach) {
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
};

double lower_energy(NonlinearSystem &system, const Vector &x, const Vector &step,
                    bool is_moving_supports, bool is_shifted) {
  EnergyLine line(system, x, step);
  const double noise = search::noise_margin * system.energy_noise();
  const bool must_descend = !is_moving_supports && std::abs(line.slope) > noise;
  if (must_descend && line.slope > 0)
    return 0;

  const double start = must_descend ? line.at(0) : std::numeric_limits<double>::max() / 2;
  double length = system.safe_length(x, step);
  for (unsigned int attempt = 0; attempt < search::most_halvings; ++attempt, length /= 2) {
    const double energy = line.at(length);
    if (!(energy <= start + search::sufficient_descent * length * line.slope + noise))
      continue;
    const bool falls_short =
        must_descend && length == 1 && energy < start + search::short_fall * line.slope;
    return is_shifted && falls_short ? line.extend(energy) : length;
  }
  return 0;
}

double lower_residual(NonlinearSystem &system, const Relaxation &relaxation, const Vector &x,
                      const Vector &step) {
  const SystemLayout &layout = system.layout();
  Vector weights(layout.partition);
  for (unsigned int row = 0; row < layout.energetic().end; ++row)
    if (const double diagonal = std::abs(system.tangent().diagonal(row));
        !layout.prescribed[row] && diagonal > 0)
      weights.local_element(row) = 1 / std::sqrt(diagonal);
  const auto norm = [&] {
    Vector weighted = system.residual().value;
    weighted.scale(weights);
    return weighted.l2_norm();
  };

  const double start = norm();
  double length = system.safe_length(x, step);
  for (unsigned int attempt = 0; attempt < search::most_halvings; ++attempt, length /= 2) {
    Vector trial = x;
    trial.add(length, step);
    if (system.linearize(trial, relaxation) &&
        norm() <= (1 - search::sufficient_descent * length) * start)
      return length;
  }
  return 0;
}

} // namespace

double search_line(NonlinearSystem &system, const Relaxation &relaxation, const Vector &x,
                   const Vector &step, bool is_moving_supports) {
  const double length = lower_energy(system, x, step, is_moving_supports, relaxation.shift > 0);
  return length > 0 || is_moving_supports || system.layout().is_symmetric
             ? length
             : lower_residual(system, relaxation, x, step);
}

} // namespace tertium
