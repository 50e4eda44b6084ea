#include "contact/control/misfit.h"
#include "contact/facing_lines.h"

#include <gmock/gmock.h>

namespace tertium::contact_tests {
namespace {

/// Of cells that were meshed before the upper body moved, and are under a @p pressure.
Misfit misfit_after(double x, double y, double pressure) {
  const FacingLines lines({-1, 0, 1, 2}, {0, 0.5, 1}, 1e-3);
  const Vector state = lines.with_upper_moved(x, y);
  const Positions positions = lines.mesher.undeformed->skin->positions(&state);
  SolvedGaps solved{lines.mesher.undeformed, {}};
  for (const GapCell &cell : solved.mesh->cells)
    solved.states.push_back({cell.shape(positions).gap, pressure * cell.area});
  return measure_misfit(solved, lines.mesher.mesh(&state, solved), state, {0.01 * pressure, 0.02});
}

TEST(ParallelMisfit, IsNilWhereNothingHasSlid) {
  EXPECT_LT(misfit_after(0, -9e-4, 5).error, 1e-9);
}

TEST(ParallelMisfit, IsTheShareOfTheForceThatASlipHasMisplaced) {
  // The upper body bears on 0 to 1, so a slip s moves s²/2 of its load to the next lower node, and
  // off the last. The old cells have the moment of that, but spread it within their own face.
  for (const double slip : {0.01, 0.02}) {
    EXPECT_GT(misfit_after(slip, 0, 5).error, slip * slip / 4);
    EXPECT_LT(misfit_after(slip, 0, 5).error, 2 * slip * slip);
  }
  EXPECT_EQ(misfit_after(1e-2, 0, 0).error, 0);
}

TEST(ParallelMisfit, HoldsAnOverlapThatBearsNoLoadAgainstTheMotion) {
  EXPECT_NEAR(misfit_after(0, -6e-3, 0).error, 5e-3 / 0.02, 1e-6);
}

} // namespace
} // namespace tertium::contact_tests
