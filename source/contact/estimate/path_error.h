#pragma once

#include "contact/contact_system.h"
#include "contact/estimate/state_scales.h"
#include "solver/linear/linear_solver.h"

namespace tertium {

/// The relative error that friction gets from going straight to the last linearized state @p x,
/// from a solution that had the @p earlier tuning. Collective.
double friction_path_error(ContactSystem &system, LinearSolver &solver, const Bodies &solids,
                           const Vector &x, const StateScales &scales, const Tuning &earlier);

} // namespace tertium
