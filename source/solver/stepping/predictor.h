#pragma once

#include "solver/nonlinear/nonlinear_system.h"
#include "solver/stepping/solution_history.h"

namespace tertium {

/// The extrapolation of the last two solutions over a substep of this length, if the supports move
/// on as they did. The system must be set to the substep's instant. Collective.
std::optional<Vector> extrapolate(const NonlinearSystem &system, const SolutionHistory &history,
                                  double step);

/// Whether the way from the last linearized state @p x to @p guess keeps clear of the barrier.
/// Collective.
bool is_safe_guess(NonlinearSystem &system, const Vector &x, const Vector &guess);

} // namespace tertium
