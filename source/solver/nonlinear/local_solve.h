#pragma once

#include "solver/nonlinear/nonlinear_system.h"

namespace tertium {

/// Lowers the energy around the places that @p step distorts most, with all else held. A fold that
/// runs from cell to cell takes many iterations, and there they are cheap. Moves @p x, and returns
/// how many it took; the system must be linearized again.
unsigned int solve_locally(NonlinearSystem &system, Relaxation relaxation, const Vector &step,
                           Vector &x);

} // namespace tertium
