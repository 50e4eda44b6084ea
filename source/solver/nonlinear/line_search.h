#pragma once

#include "solver/nonlinear/nonlinear_system.h"

namespace tertium {

/// How far to go along @p step from @p x, where the system is linearized with @p relaxation; 0 if
/// it leads uphill. While supports still move, the energy may rise. A step from a shifted tangent
/// may be extended. An unsymmetric system may lower its residual instead of its energy, and is then
/// left linearized elsewhere.
double search_line(NonlinearSystem &system, const Relaxation &relaxation, const Vector &x,
                   const Vector &step, bool is_moving_supports);

} // namespace tertium
