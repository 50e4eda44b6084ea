#include "contact/facing_lines.h"

#include <gmock/gmock.h>

namespace tertium::contact_tests {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

/// The force that a unit pressure in all cells puts on each original node.
std::vector<double> nodal_areas(const Skin &skin, const GapMesh &mesh) {
  std::vector<double> areas(skin.n_original_nodes);
  for (const GapCell &cell : mesh.cells)
    for (const GapCell::Link &link : cell.links)
      if (!cell.key.is_edge_cell())
        areas[skin.original_node(link.node)] += cell.area * (link.base + link.apex);
  return areas;
}

TEST(Mortar, PassesAnEvenPressureBetweenUnlikeMeshes) {
  const FacingLines lines({0, 0.4, 1}, {0, 0.25, 0.5, 0.7, 1}, 0.01);
  EXPECT_THAT(nodal_areas(lines.skin, *lines.mesher.undeformed),
              Pointwise(DoubleNear(1e-12), {0.2, 0.5, 0.3, 0.125, 0.25, 0.225, 0.25, 0.15}));
}

TEST(Mortar, LoadsOnlyWhatLiesOpposite) {
  // The hat functions of the lower nodes, integrated from 0.5 to 1.5.
  const FacingLines lines({0, 1, 2}, {0, 0.5, 1}, 0.01);
  const GapMesh mesh = lines.mesher.mesh(lines.with_upper_moved(0.5, 0), {});
  EXPECT_THAT(nodal_areas(lines.skin, mesh),
              Pointwise(DoubleNear(1e-12), {0.125, 0.75, 0.125, 0.25, 0.5, 0.25}));
}

TEST(Mortar, GoesOnAcrossAPeriod) {
  // The upper body covers 1.5 to 2.5, of which the second half is 0 to 0.5.
  const FacingLines lines({0, 1, 2}, {0.5, 1, 1.5}, 0.01, {Vector3({2, 0, 0})});
  const GapMesh mesh = lines.mesher.mesh(lines.with_upper_moved(1, 0), {});
  EXPECT_THAT(nodal_areas(lines.skin, mesh),
              Pointwise(DoubleNear(1e-12), {0.375, 0.25, 0.375, 0.25, 0.5, 0.25}));
}

TEST(Mortar, CellsMeasureTheGapAndTheSlip) {
  const FacingLines lines({0, 0.4, 1}, {0, 0.25, 0.5, 0.7, 1}, 0.01);
  ASSERT_THAT(lines.mesher.undeformed->cells, testing::SizeIs(5));
  for (const GapCell &cell : lines.mesher.undeformed->cells) {
    const GapCell::Shape shape = cell.shape(lines.with_upper_moved(0.03, -0.004));
    EXPECT_NEAR(shape.gap, 0.006, 1e-9);
    EXPECT_NEAR(cell.slip(shape).norm(), 0.03, 1e-9);
  }
}

} // namespace
} // namespace tertium::contact_tests
