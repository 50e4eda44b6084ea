#pragma once

#include "solver/vector.h"

#include <functional>

namespace tertium {

/// Sets its second argument from its first.
using LinearMap = std::function<void(const Vector &, Vector &)>;

/// Sets its second argument to the preconditioned first, and its third to the matrix times that.
using PreconditionedMap = std::function<void(const Vector &, Vector &, Vector &)>;

/// Flexible GMRES, which improves @p solution until the residual's norm, which it returns, is at
/// most @p goal. deal.II 9.4's discards its last application of the preconditioner: a tenth of them
/// with multigrid, and half with fresh factors. Collective.
double solve_by_gmres(const LinearMap &product, const PreconditionedMap &preconditioned_product,
                      const Vector &right_side, double goal, unsigned int max_iterations,
                      Vector &solution);

} // namespace tertium
