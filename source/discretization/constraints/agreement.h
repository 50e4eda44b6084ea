#pragma once

#include "discretization/constraints/selection.h"

namespace tertium {

/// Throws InputError if two boundaries prescribe different values on the same faces, cells or
/// point. Those that only touch may differ along their common edge. It does not communicate.
void check_agreement(const Space &space, const std::vector<Selection> &selections);

} // namespace tertium
