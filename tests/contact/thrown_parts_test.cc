#include "contact/control/thrown_parts.h"
#include "contact/facing_lines.h"

#include <gmock/gmock.h>

namespace tertium::contact_tests {
namespace {

/// The upper body, of size 1, has moved by @p way along the lower one. Both are @p carried along.
bool is_thrown(double way, double force, const std::set<unsigned int> &loose, double carried = 0) {
  const FacingLines lines({-1, 0, 1, 2}, {0, 0.5, 1}, 1e-3);
  Positions end = lines.with_upper_moved(way, 0);
  for (Vector3 &position : end)
    position[0] += carried;
  SolvedGaps gaps{lines.mesher.undeformed, {}};
  gaps.states.assign(gaps.mesh->cells.size(), {1e-9, force});
  const unsigned int node = find_thrown_part(lines.skin, loose, lines.skin.nodes, end, gaps);
  EXPECT_GE(node, lines.n_lower);
  return node != no_index;
}

TEST(ThrownPart, HasGoneFarAndTouchesNothing) {
  EXPECT_TRUE(is_thrown(0.5, 0, {1}));
  EXPECT_FALSE(is_thrown(0.1, 0, {1}));
  EXPECT_FALSE(is_thrown(0.5, 1, {1}));
}

TEST(ThrownPart, IsNotOneThatIsSupportedOrCarried) {
  EXPECT_FALSE(is_thrown(0.5, 0, {}));
  EXPECT_FALSE(is_thrown(0, 0, {1}, 5));
}

} // namespace
} // namespace tertium::contact_tests
