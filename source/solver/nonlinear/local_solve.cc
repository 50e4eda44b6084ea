#include "solver/nonlinear/local_solve.h"

#include "solver/linear/block_inverse.h"
#include "solver/nonlinear/line_search.h"
#include "solver/nonlinear/newton_constants.h"

namespace tertium {
namespace {

/// Ends a focus as it goes out of scope.
struct FocusGuard {
  explicit FocusGuard(NonlinearSystem &system) : system(system) {}
  ~FocusGuard() { system.end_focus(); }
  FocusGuard(const FocusGuard &) = delete;
  FocusGuard &operator=(const FocusGuard &) = delete;

  NonlinearSystem &system;
};

} // namespace

unsigned int solve_locally(NonlinearSystem &system, Relaxation relaxation, const Vector &last_step,
                           Vector &x) {
  namespace local = constants::local;
  namespace shift = constants::shift;
  const FocusGuard guard(system);
  SystemLayout layout;
  layout.prescribed = system.focus(x, last_step);
  if (dealii::Utilities::MPI::max(layout.prescribed.size(), system.layout().communicator()) == 0)
    return 0;
  const std::unique_ptr<BlockInverse> inverse =
      make_direct_inverse(layout, system.tangent(), system.layout().energetic(),
                          std::numeric_limits<double>::infinity());

  Vector step(x.get_partitioner());
  unsigned int count = 0;
  while (count < local::most_iterations && system.linearize(x, relaxation)) {
    ++count;
    double length = 0;
    if (inverse->update() && !inverse->is_indefinite()) {
      inverse->apply(system.residual().value, step);
      step *= -1;
      length = search_line(system, relaxation, x, step, false);
    }
    if (length == 0) {
      relaxation.shift = std::max(shift::first, shift::factor * relaxation.shift);
      continue;
    }
    const double change = system.take_step(x, step, length);
    x.add(length, step);
    if (length >= 1 && change < local::settled_change && relaxation.shift < local::settled_shift)
      break;
    if (length > shift::trusted_length)
      relaxation.shift /= shift::factor;
  }
  return count;
}

} // namespace tertium
