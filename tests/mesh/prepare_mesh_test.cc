#include "sample_meshes.h"

#include <cmath>

namespace tertium::mesh_tests {
namespace {

/// Two unit squares side by side. The second is clockwise and node 0 is unused.
Mesh two_squares() {
  return {2,
          {{9, 9, 0}, {0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 1, 0}, {1, 1, 0}, {2, 1, 0}},
          {{CellShape::quadrilateral, {1, 2, 4, 5}}, {CellShape::quadrilateral, {2, 5, 3, 6}}},
          {},
          {}};
}

template <typename Damage>
std::string refusal_after(const Damage &damage) {
  Mesh mesh = two_squares();
  damage(mesh);
  return message_of([&] { prepare_mesh(mesh, here); });
}

TEST(PrepareMesh, TidiesOnceAndForAll) {
  Mesh mesh = two_squares();
  mesh.cells.push_back({CellShape::quadrilateral, {5, 4, 2, 1}});
  mesh.regions = {{"left", 4, {0, 2}}, {"again", -1, {2}}};
  mesh.face_groups = {{"X_MIN", 1, {{5, 2}, {2, 5}, {1, 6}}}};
  prepare_mesh(mesh, here);
  EXPECT_EQ(mesh.nodes.size(), 6U);
  ASSERT_EQ(mesh.cells.size(), 2U);
  EXPECT_EQ(mesh.cells[1].nodes, (LocalNodes{1, 2, 4, 5}));
  EXPECT_EQ(describe_mesh(mesh),
            "Dimension: 2\nNodes: 6\nBounding box: (0, 0) to (2, 1)\n"
            "Cells:\n  2 quadrilaterals\n"
            "Regions:\n  left (4): 1 cell, area 1\n  again: 1 cell, area 1\n"
            "  ungrouped (0): 1 cell, area 1\n"
            "Face groups:\n  X_MIN (1): 1 face (1 interior), length 1\n"
            "  x_max: 1 face, length 1\n  y_min: 2 faces, length 2\n"
            "  y_max: 2 faces, length 2\nTotal area: 2\n"
            "Shapes of the face groups:\n"
            "  X_MIN (1): line with normal (1, 0); in left, again, ungrouped; centre (1, 0.5); "
            "from (1, 0) to (1, 1); length 1\n"
            "  x_max: line with normal (1, 0); in ungrouped; centre (2, 0.5); from (2, 0) to (2, "
            "1); length 1\n"
            "  y_min: line with normal (0, -1); in left, again, ungrouped; centre (1, 0); "
            "from (0, 0) to (2, 0); length 2\n"
            "  y_max: line with normal (0, 1); in left, again, ungrouped; centre (1, 1); "
            "from (0, 1) to (2, 1); length 2\n");
  Mesh twice = mesh;
  prepare_mesh(twice, here);
  EXPECT_EQ(describe_mesh(twice), describe_mesh(mesh));
  EXPECT_EQ(twice.cells[1].nodes, mesh.cells[1].nodes);
}

TEST(PrepareMesh, NamesTheFault) {
  const auto moved = [](unsigned int node, const Coordinates &to) {
    return refusal_after([&](Mesh &mesh) { mesh.nodes[node] = to; });
  };
  const auto with_cell = [](const MeshCell &cell) {
    return refusal_after([&](Mesh &mesh) { mesh.cells.push_back(cell); });
  };
  EXPECT_TRUE(mentions(moved(4, {0.8, 0.2, 0}), {"case.prm:7", "tangled", "(0.7, 0.3)"}));
  EXPECT_TRUE(mentions(moved(4, {0.5, 0.5, 0}), {"nothing was thrown"}));
  EXPECT_TRUE(mentions(moved(4, {NAN, 1, 0}), {"finite"}));
  EXPECT_TRUE(mentions(moved(4, {0, 1, 0.1}), {"one plane"}));
  EXPECT_TRUE(mentions(with_cell({CellShape::triangle, {1, 2, 3}}), {"degenerate", "flat"}));
  EXPECT_TRUE(mentions(with_cell({CellShape::triangle, {1, 2, 2}}), {"one node twice"}));
  EXPECT_TRUE(mentions(with_cell({CellShape::triangle, {1, 2, 6}}), {"overlaps"}));
  EXPECT_TRUE(mentions(with_cell({CellShape::triangle, {1, 2, 7}}), {"node 7"}));
  EXPECT_TRUE(mentions(with_cell({CellShape::triangle, {1, 2}}), {"3 or 6"}));
  EXPECT_TRUE(mentions(with_cell({CellShape::tetrahedron, {1, 2, 4, 0}}), {"2D mesh cannot"}));
  EXPECT_TRUE(mentions(refusal_after([](Mesh &mesh) { mesh.cells.clear(); }), {"no cells"}));
  EXPECT_TRUE(mentions(refusal_after([](Mesh &mesh) {
                         mesh.regions = {{"a", 1, {2}}};
                       }),
                       {"cell 2"}));
  EXPECT_TRUE(mentions(refusal_after([](Mesh &mesh) {
                         raise_order(mesh);
                         mesh.nodes[mesh.cells[0].nodes[6]][1] = 1.5;
                       }),
                       {"curved too much"}));

  Mesh mixed = stack(3, "box");
  mixed.cells.push_back(stack(3, "simplex").cells[0]);
  EXPECT_TRUE(mentions(message_of([&] { prepare_mesh(mixed, here); }), {"mixes hexahedra"}));
}

TEST(DescribeMesh, MeasuresCurvedCellsAsCurved) {
  // Stretching heights by 1 + x/3 and lifting by x^2/8 is exact on cells of second order.
  const auto arc = [](double slope) {
    return (slope * std::hypot(1, slope) + std::asinh(slope)) / 2;
  };
  for (const unsigned int dimension : {2, 3})
    for (const char *type : {"box", "simplex"}) {
      Mesh mesh = stack(dimension, type);
      raise_order(mesh);
      for (Coordinates &node : mesh.nodes) {
        double &height = node[dimension - 1];
        height = -(height * (1 + node[0] / 3) + node[0] * node[0] / 8);
      }
      prepare_mesh(mesh, here);
      const double depth = dimension - 1;
      EXPECT_NEAR(total_measure(mesh), 3.5 * 4.5 * depth, 1e-8);
      EXPECT_NEAR(face_measure(mesh, dimension == 2 ? "y_min" : "z_min"), 4 * arc(0.75) * depth,
                  1e-9);
    }
}

TEST(GroupNames, FollowTheOrderOfPrecedence) {
  MeshOutline mesh;
  mesh.regions = {{"Steel", 1, {}, 0}, {"steel", 2, {}, 0},   {"1", 3, {}, 0},
                  {"", 4, {}, 0},      {"Air gap", 5, {}, 0}, {"a: 1, b: 2", 6, {}, 0},
                  {"a: 1", 7, {}, 0}};
  const auto found = [&](const char *list) { return find_regions(mesh, list, here); };
  EXPECT_EQ(found("steel, Steel"), (LocalNodes{1, 0}));
  EXPECT_EQ(found("1, 2, 4, 4"), (LocalNodes{2, 1, 3}));
  EXPECT_EQ(found(" AIR  gap "), LocalNodes{4});
  EXPECT_EQ(found("a: 1, b: 2"), LocalNodes{5});
  EXPECT_EQ(found("a: 1, \"a: 1, b: 2\""), (LocalNodes{6, 5}));
  EXPECT_TRUE(mentions(message_of([&] { found("STEEL"); }), {"could be", "'Steel'", "'steel'"}));
  EXPECT_TRUE(mentions(message_of([&] { found("Air gpa"); }), {"case.prm:7", "mean 'Air gap'"}));
  EXPECT_TRUE(mentions(message_of([&] { found(""); }), {"No region"}));
  EXPECT_TRUE(
      mentions(message_of([&] { find_face_groups(mesh, "top", here); }), {"no face group"}));
}

} // namespace
} // namespace tertium::mesh_tests
