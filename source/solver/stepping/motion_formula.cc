#include "solver/stepping/motion_formula.h"

#include "solver/stepping/backward_difference.h"

#include <cmath>

namespace tertium {

MotionFormula::Stage MotionFormula::stage_after(unsigned int n_substeps) {
  // The first may take up an impulse, which the trapezoidal rule would go on applying.
  constexpr unsigned int n_opening = 2;
  return n_substeps < n_opening ? opening : n_substeps % 2 == 0 ? trapezoidal : closing;
}

double MotionFormula::share_of(Stage stage) {
  // With this split, both substeps err alike in the velocity of a part that is driven. With any
  // other, its acceleration and its reactions are of first order only.
  const double first = std::sqrt(3.0) - 1;
  return stage == opening ? 1 : stage == trapezoidal ? first : 1 - first;
}

MotionFormula::MotionFormula(Stage stage, double step, double last_step, double euler_share)
    : stage(stage), euler_share(stage == opening ? 1 : euler_share),
      ratio(stage == opening ? 0 : step / last_step) {
  if (stage == trapezoidal)
    by_rate = (1 - euler_share) * step / 2;
  if (stage == closing)
    by_change = (1 - euler_share) * BackwardDifference(step, ratio).memory;

  // What the origin leaves of an even motion.
  tau = step - by_rate - by_change * last_step;
}

} // namespace tertium
