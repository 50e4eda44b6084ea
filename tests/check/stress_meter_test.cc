#include "check/solved_stack.h"

#include <gmock/gmock.h>

namespace tertium::check_tests {
namespace {

TEST(ParallelStressMeter, FollowsEachChangeOfTheState) {
  // Without lateral strain, a block of unit size has the work E ε² and the von Mises stress E ε.
  const SolvedStack stack;
  ContactSystem &system = stack.problem->system;
  for (const double strain : {1e-4, 1e-4, 2e-4, 1e-4}) {
    const Vector x = stack.with_middle_changed(
        system.initial_state(), 1, [strain](const Point3 &point) { return strain * point[1]; });
    const StressTotals totals = system.stresses.measure(x);
    EXPECT_NEAR(totals.elastic_work / (1000 * strain * strain), 1, 1e-3);
    EXPECT_NEAR(totals.stress / (1000 * strain), 1, 1e-3);
  }
}

} // namespace
} // namespace tertium::check_tests
