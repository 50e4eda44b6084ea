#include "sample_meshes.h"

#include "base/no_index.h"
#include "mesh/separate_bodies.h"

namespace tertium::mesh_tests {
namespace {

using testing::ElementsAre;

/// Five squares in a row. The last one has nodes of its own.
Mesh row_of_squares() {
  Mesh mesh;
  for (const double x : {0, 1, 2, 3, 4, 4, 5})
    mesh.nodes.insert(mesh.nodes.end(), {{x, 0, 0}, {x, 1, 0}});
  for (const unsigned int first : {0, 2, 4, 6, 10})
    mesh.cells.push_back({CellShape::quadrilateral, {first, first + 2, first + 1, first + 3}});
  mesh.regions = {{"all", 1, {0, 1, 2, 3, 4}}, {"third", 2, {2}}};
  return mesh;
}

TEST(MeshOutline, HasAPieceForEachConnectedRunOfLikeCells) {
  WholeMesh whole{row_of_squares(), {}};
  const MeshOutline outline = whole.survey();
  EXPECT_THAT(whole.pieces, ElementsAre(0, 0, 1, 2, 3));
  EXPECT_THAT(outline.regions[1].pieces, ElementsAre(1));
  EXPECT_THAT(outline.pieces[1].neighbours, ElementsAre(0, 2));
  EXPECT_EQ(outline.pieces[0].n_cells, 2);
  EXPECT_THAT(outline.pieces[0].extent.high, ElementsAre(2, 1, 0));
}

TEST(MeshOutline, TellsTheBodies) {
  const MeshOutline outline = outline_of(row_of_squares());
  const auto but_third = [](unsigned int piece) { return piece != 1; };
  EXPECT_THAT(number_bodies(outline, [](unsigned int) { return true; }), ElementsAre(0, 0, 0, 1));
  EXPECT_THAT(number_bodies(outline, but_third), ElementsAre(0, no_index, 1, 2));
  EXPECT_THAT(number_bodies(outline, but_third, {{0, 3}}), ElementsAre(0, no_index, 1, 0));
}

} // namespace
} // namespace tertium::mesh_tests
