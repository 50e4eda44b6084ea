#pragma once

#include "terms/loads/loads.h"

namespace tertium {

/// No displacement, and each domain's initial temperature; solids have their way on an interface.
/// Leaves @p loads at the end time. Collective.
Vector make_initial_state(const Space &space, const Conditions &conditions, Loads &loads);

} // namespace tertium
