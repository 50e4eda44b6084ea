#pragma once

namespace tertium {

/// BDF2 with unequal steps: ẏ = factor (y − yₙ − memory (yₙ − yₙ₋₁)).
struct BackwardDifference {
  /// For a @p step of this @p ratio to the one before. A ratio of 0 gives backward Euler's formula.
  BackwardDifference(double step, double ratio)
      : factor((1 + 2 * ratio) / ((1 + ratio) * step)), memory(ratio * ratio / (1 + 2 * ratio)) {}

  double factor, memory;
};

} // namespace tertium
