#include "contact/facing_lines.h"
#include "contact/search/collision.h"

#include <gmock/gmock.h>

namespace tertium::contact_tests {
namespace {

double free_share(double x, double y, bool may_touch = true) {
  const FacingLines lines({0, 1, 2}, {0.5, 1, 1.5}, 2);
  return share_before_collision(
      lines.skin, [&](unsigned int, unsigned int) { return may_touch; },
      lines.with_upper_moved(0, 0), lines.with_upper_moved(x, y));
}

TEST(ParallelCollision, StopsAPartBetweenTheTouchAndTheBackOfTheCells) {
  EXPECT_THAT(10 * free_share(0, -10), testing::AllOf(testing::Gt(1.9), testing::Lt(3)));
}

TEST(ParallelCollision, LetsPassWhatMissesOrMayNotTouch) {
  EXPECT_EQ(free_share(0, -1.9), 1);
  EXPECT_EQ(free_share(20, -10), 1);
  EXPECT_EQ(free_share(0, -10, false), 1);
}

} // namespace
} // namespace tertium::contact_tests
