#include "contact/control/thrown_parts.h"
#include "contact/facing_lines.h"

#include <gmock/gmock.h>

namespace tertium::contact_tests {
namespace {

/// The upper body, of size 1, has moved by @p way along the lower one. Both are @p carried along.
bool is_thrown(double way, double force, const std::set<unsigned int> &loose, double carried = 0) {
  const FacingLines lines({-1, 0, 1, 2}, {0, 0.5, 1}, 1e-3);
  SolvedGaps gaps{lines.mesher.undeformed, {}};
  gaps.states.assign(gaps.mesh->cells.size(), {1e-9, force});
  const std::optional<Vector3> place =
      find_thrown_part(lines.skin, loose, lines.with_upper_moved(0, 0),
                       lines.with_upper_moved(way, 0, carried), gaps);
  EXPECT_TRUE(!place || (*place)[1] > 0);
  return place.has_value();
}

TEST(ParallelThrownPart, HasGoneFarAndTouchesNothing) {
  EXPECT_TRUE(is_thrown(0.5, 0, {1}));
  EXPECT_FALSE(is_thrown(0.1, 0, {1}));
  EXPECT_FALSE(is_thrown(0.5, 1, {1}));
}

TEST(ParallelThrownPart, IsNotOneThatIsSupportedOrCarried) {
  EXPECT_FALSE(is_thrown(0.5, 0, {}));
  EXPECT_FALSE(is_thrown(0, 0, {1}, 5));
}

} // namespace
} // namespace tertium::contact_tests
