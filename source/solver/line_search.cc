#include "solver/line_search.h"

#include "solver/newton_constants.h"

namespace tertium {
namespace {

namespace search = constants::line_search;

/// The energy along a step, with the temperature at its new values: on that the step descends.
class EnergyLine {
public:
  EnergyLine(NonlinearSystem &system, const Vector &x, const Vector &step)
      : system(system), x(x), step(step), rows(system.layout().energetic()), trial(step),
        work(system.work_along(step)) {
    std::fill_n(trial.begin(), rows.end, 0.0);
    Vector induced(system.layout().partition);
    const Ties &ties = system.layout().ties;
    system.tangent().multiply(rows, ties.reduced(trial), induced);
    const Vector reduced_step = ties.reduced(step);
    for (unsigned int row = 0; row < rows.end; ++row)
      slope += (system.residual().value.local_element(row) + induced.local_element(row)) *
               reduced_step.local_element(row);
    slope = dealii::Utilities::MPI::sum(slope, system.layout().communicator()) + work.slope;
    trial += x;
  }

  double at(double length) {
    for (unsigned int row = 0; row < rows.end; ++row)
      trial.local_element(row) = x.local_element(row) + length * step.local_element(row);
    const double energy = system.energy(x, trial);
    return energy + (work.at ? work.at(length) : 0);
  }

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
  const Range rows;
  Vector trial;
  const LineWork work;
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

double trust_solids(NonlinearSystem &system, const Vector &x, const Vector &motion, double length) {
  const SystemLayout &layout = system.layout();
  const Tangent &tangent = system.tangent();
  const Range rows = layout.energetic();
  const Vector step = layout.ties.reduced(motion);
  Vector on_solids(layout.partition);
  std::copy_n(step.begin(), rows.end, on_solids.begin());
  double slope = 0;
  for (const TiedCell &cell : tangent.cells)
    for (const unsigned int row : cell.followers) {
      on_solids.local_element(row) = 0;
      slope -= system.residual().value.local_element(row) *
               (motion.local_element(row) - step.local_element(row));
    }
  slope = dealii::Utilities::MPI::sum(slope, layout.communicator()) +
          system.residual().value * on_solids;
  Vector trial(layout.partition);
  tangent.stored.multiply(rows, on_solids, trial);
  const double curvature = trial * on_solids;
  const double noise = search::noise_margin * system.energy_noise();
  if (!(curvature > noise))
    return length;

  const double start = system.energy_of_solids(x, x);
  trial = x;
  for (unsigned int attempt = 0; attempt < search::most_trust_halvings; ++attempt, length /= 2) {
    for (unsigned int row = 0; row < rows.end; ++row)
      trial.local_element(row) = x.local_element(row) + length * motion.local_element(row);
    const double excess =
        system.energy_of_solids(x, trial) - start - length * (slope + length / 2 * curvature);
    if (excess <= length * (1 - length / 2) * curvature + noise)
      break;
  }
  return length;
}

double search_line(NonlinearSystem &system, const Relaxation &relaxation, const Vector &x,
                   const Vector &step, bool is_moving_supports) {
  const double length = lower_energy(system, x, step, is_moving_supports, relaxation.shift > 0);
  return length > 0 || is_moving_supports || system.layout().is_symmetric
             ? length
             : lower_residual(system, relaxation, x, step);
}

} // namespace tertium
