#include "solver/stepping/predictor.h"

namespace tertium {
namespace {

/// The secant is followed while prescribed values miss it by less than this share of their move.
/// A miss of the supports would land in their first layer of cells.
constexpr double support_miss = 1e-6;
constexpr double temperature_miss = 0.1;

/// With slacks, Newton's method makes up for a miss of up to this share, as of a part that turns.
/// Without a guess, faces that slide would have to break loose anew in each substep.
constexpr double turning_miss = 0.2;

} // namespace

std::optional<Vector> extrapolate(const NonlinearSystem &system, const SolutionHistory &history,
                                  double step) {
  const SystemLayout &layout = system.layout();
  const Vector &x = history.states[0];
  const Vector y = layout.ties.reduced(x);
  Vector secant = y;
  secant -= layout.ties.reduced(history.states[1]);
  secant *= step / history.steps[0];
  Vector target = y;
  system.prescribe(target);

  // For the supports and the temperatures: how far they move, and how far the secant misses that.
  std::vector<double> sizes(4);
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row)
    if (layout.prescribed[row]) {
      const double move = target.local_element(row) - y.local_element(row);
      const std::size_t first = layout.energetic().contains(row) ? 0 : 2;
      sizes[first] += std::abs(move);
      sizes[first + 1] += std::abs(move - secant.local_element(row));
    }
  dealii::Utilities::MPI::sum(sizes, layout.communicator(), sizes);
  const double roundoff = least_temperature_share * system.roundoff_scales(x)[temperature_field];
  const bool is_straight = sizes[1] <= support_miss * sizes[0];
  const bool turns_gently = layout.has_slacks && sizes[1] <= turning_miss * sizes[0];
  if (sizes[0] == 0 || !(is_straight || turns_gently) ||
      sizes[3] > temperature_miss * sizes[2] + roundoff)
    return std::nullopt;
  secant += y;
  if (is_straight)
    system.prescribe(secant);
  return layout.ties.expanded(secant);
}

bool is_safe_guess(NonlinearSystem &system, const Vector &x, const Vector &guess) {
  Vector move = guess;
  move -= x;
  return system.safe_length(x, move) >= 1 &&
         (system.layout().has_slacks || std::isfinite(system.energy(x, move, 1)));
}

} // namespace tertium
