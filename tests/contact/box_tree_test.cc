#include "contact/search/box_tree.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace tertium::box_tree_tests {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// Cubes of side 0.8 at the places (x, y, z) of a lattice of ten, with the indices zyx.
BoxTree lattice() {
  std::vector<Box> boxes;
  for (const double z : {0, 1, 2})
    for (int y = 0; y < 10; ++y)
      for (int x = 0; x < 10; ++x)
        boxes.push_back(box_around({Vector3({1.0 * x, 1.0 * y, z})}, 0.4));
  return BoxTree(boxes);
}

TEST(BoxTree, FindsTheBoxesOnALineInBothDirections) {
  const BoxTree tree = lattice();
  EXPECT_THAT(tree.meeting(Slabs::along(Vector3({3, 7, 1}), Vector3({0, 0, -1}))),
              ElementsAre(73, 173, 273));
  EXPECT_THAT(tree.meeting(Slabs::along(Vector3({4, 4, 1}), Vector3({1, -1, 1}))),
              ElementsAre(53, 144, 235));
  EXPECT_THAT(tree.meeting(Slabs::along(Vector3({3, 7, 500}), Vector3({1e-320, 0, 1}))),
              ElementsAre(73, 173, 273));
  EXPECT_THAT(tree.meeting(Slabs::along(Vector3({3.5, 7, 1}), Vector3({0, 0.6, 0.8}))), IsEmpty());
}

TEST(BoxTree, FindsTheBoxesThatABoxTouches) {
  const Box box = box_around({Vector3({1.5, 0.4, 2}), Vector3({3, 0.5, 9})});
  EXPECT_THAT(lattice().meeting(box), ElementsAre(202, 203));
  EXPECT_THAT(BoxTree(std::vector<Box>()).meeting(box), IsEmpty());
}

TEST(BoxTree, FindsTheNearestBoxesThatAreAccepted) {
  using testing::DoubleNear;
  using testing::Pair;
  EXPECT_THAT(lattice().nearest(Vector3({2, 5, 7}), 2,
                                [](unsigned int index) {
                                  return index % 10 == 2 && index / 10 % 10 == 5 && index != 252;
                                }),
              ElementsAre(Pair(DoubleNear(5.6, 1e-12), 152), Pair(DoubleNear(6.6, 1e-12), 52)));
}

} // namespace
} // namespace tertium::box_tree_tests
