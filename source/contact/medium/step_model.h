#pragma once

#include <functional>

namespace tertium {

/// This rank's share of what a term adds to the augmented Lagrangian along a step of Newton's
/// method, with the multipliers at their new values.
struct StepModel {
  double curvature = 0; ///< Of its linear model, which is least at the length 1.

  /// What the term adds beyond that, at a length.
  std::function<double(double)> excess = [](double) { return 0.0; };
};

} // namespace tertium
