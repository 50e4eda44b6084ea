#pragma once

#include "solver/nonlinear_system.h"

namespace tertium {

/// How far to go along @p step from @p x, where the system is linearized; 0 if it leads uphill.
/// While supports still move, the energy may rise. A step from a shifted tangent may be extended.
double search_line(NonlinearSystem &system, const Vector &x, const Vector &step,
                   bool is_moving_supports, bool is_shifted);

} // namespace tertium
