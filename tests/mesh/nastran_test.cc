#include "base/text.h"
#include "curved_cell.h"

namespace tertium::mesh_tests {
namespace {

// A 1 x 2 x 3 brick of property 7, with its bottom marked by a face of property 4.
const std::string brick_bdf = R"(SOL 101
CEND
TITLE = GRID OF A BRICK
BEGIN BULK
$NODES
GRID    1               0.      0.      0.
GRID    2               +1.     0.      0.
GRID,3,,1.,.2+1,0.
GRID    4               0.      2.0D+0
GRID*   5                               0.              0.              *A
*A      3.
grid,6,0,10.-1,,3. $ in lower case
GRID	7		1.	2.	3.
GRID           8       0      0.2.0000003.000000
CHEXA   1       7       1       2       3       4       5       6
        7       8
CQUAD4  2       4       1       2       3       4
ENDDATA
)";

std::string bulk_grids(const std::vector<Coordinates> &nodes) {
  std::string text;
  for (std::size_t n = 0; n < nodes.size(); ++n)
    text += formatted("GRID,%u,,%f,%f,%f\n", n + 1, nodes[n][0], nodes[n][1], nodes[n][2]);
  return text;
}

/// An element with the nodes 1 to @p n_nodes, in fields of @p width, or with commas if that is 0.
std::string bulk_element(const std::string &name, std::size_t n_nodes, unsigned int width,
                         const std::string &mark) {
  const auto field = [&](const std::string &text, std::size_t columns) {
    return width == 0 ? text + ',' : text + std::string(columns - text.size(), ' ');
  };
  std::string text = field(width == 16 ? name + '*' : name, 8);
  for (std::size_t k = 0; k < n_nodes + 2; ++k) {
    if (k > 0 && k % (width == 16 ? 4 : 8) == 0)
      text += mark + '\n' + field(mark, 8);
    text += field(std::to_string(k < 2 ? 1 : k - 1), width);
  }
  return text + "\nENDDATA\n";
}

TEST(NastranFile, ReadsAllKindsOfFieldsAndNumbers) {
  const MeshFolder folder;
  const Mesh mesh = folder.read("a.dat", brick_bdf);
  EXPECT_TRUE(mentions(describe_mesh(mesh), {"(0, 0, 0) to (1, 2, 3)"}));
  EXPECT_DOUBLE_EQ(region_measure(mesh, "7"), 6);
  EXPECT_DOUBLE_EQ(face_measure(mesh, "4"), 2);
  EXPECT_EQ(folder.notices_of("a.dat", brick_bdf), "");

  // Blanks before a line would move its columns.
  for (const std::string &variant : text_variants(brick_bdf))
    if (variant.find("\n  GRID") == std::string::npos) {
      EXPECT_EQ(describe_mesh(folder.read("a.dat", variant)), describe_mesh(mesh));
    }
}

TEST(NastranFile, KeepsQuadraticCellsOverAnyContinuation) {
  const MeshFolder folder;
  for (const auto &[name, cell] : std::vector<std::pair<std::string, CurvedCell>>{
           {"CTRIA6", {"00 20 02 10 11 01", 0.5}},
           {"CTRIAX6", {"00 10 20 11 02 01", 0.5}},
           {"CQUAD8", {"00 20 22 02 10 21 12 01", 1}},
           {"CTETRA", {"000 200 020 002 100 110 010 001 101 011", 1. / 6}},
           {"CPENTA", {"000 200 020 002 202 022 100 110 010 001 201 021 102 112 012", 0.5}},
           {"CHEXA",
            {"000 200 220 020 002 202 222 022 100 210 120 010 001 201 221 021 102 212 122 012",
             1}}})
    for (const auto &[width, mark] : std::vector<std::pair<unsigned int, std::string>>{
             {8, ""}, {8, "+"}, {8, "+E1"}, {16, "*"}, {0, ""}, {0, "+"}}) {
      const std::string element = bulk_element(name, cell.nodes.size(), width, mark);
      SCOPED_TRACE(element);
      cell.expect_in(folder.read("a.bdf", bulk_grids(cell.nodes) + element));
    }
}

TEST(NastranFile, GivesACellTheEdgeNodesThatItsNeighbourHas) {
  // The square gains 2/3 * 2 * 0.3 at its bottom. Only one triangle lists the diagonal's node.
  const Mesh mesh = MeshFolder().read(
      "a.bdf", bulk_grids({{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, -0.3}, {0.9, 1.1}, {1, 2}}) +
                   "CTRIA6,1,1,1,3,4,,7\nCTRIA6,2,1,1,2,3,5,,6\nENDDATA\n");
  EXPECT_NEAR(total_measure(mesh), 4.4, 1e-9);
}

TEST(NastranFile, PlacesNodesByTheirCoordinateSystems) {
  // System 1 is at (10, 0, 0) with its x along y. The others are given in it.
  const Mesh mesh = MeshFolder().read("a.bdf", R"(GRDSET,,1
GRID,1,,0.,0.,0.
GRID,2,2,2.,90.,0.
GRID,3,3,3.,90.,0.
GRID,4,4,4.,0.,0.
GRID,5,0,10.,0.,1.
CORD2C,2,1,0.,0.,0.,0.,0.,1.
,1.,0.,0.
CORD2S,3,1,0.,0.,0.,0.,0.,1.
,1.,0.,0.
CORD1R,4,1,2,5
CORD2R,1,,10.,0.,0.,10.,0.,5.
,10.,7.,1.
CTETRA,1,1,1,3,2,4
ENDDATA
)");
  const std::vector<Coordinates> expected{{10, 0, 0}, {8, 0, 0}, {10, 3, 0}, {10, 0, 4}};
  ASSERT_EQ(mesh.nodes.size(), expected.size());
  for (std::size_t n = 0; n < expected.size(); ++n)
    EXPECT_THAT(mesh.nodes[n], testing::Pointwise(testing::DoubleNear(1e-12), expected[n]));
}

TEST(NastranFile, FollowsIncludes) {
  const MeshFolder folder;
  folder.write("sub dir/mesh.blk", "INCLUDE 'nodes.blk'\nCTRIAR,1,5,1,2,3\n");
  folder.write("sub dir/nodes.blk", bulk_grids({{0, 0}, {3, 0}, {0, 4}}));
  const std::string deck = "CEND\nBEGIN BULK\ninclude 'sub dir/\n   mesh.blk'\nENDDATA\n";
  EXPECT_DOUBLE_EQ(region_measure(folder.read("a.bdf", deck), "5"), 6);
  folder.write("sub dir/nodes.blk", "\nGRID,1,,x\n");
  EXPECT_TRUE(mentions(folder.refusal_of("a.bdf", deck), {"nodes.blk:2:", "'x'"}));
  EXPECT_TRUE(mentions(folder.refusal_of("a.bdf", "INCLUDE 'a.bdf'"), {"a.bdf:1:", "16 deep"}));
}

TEST(NastranFile, TurnsAnAxisymmetricMeshOutOfTheXZPlane) {
  const MeshFolder folder;
  const std::string text =
      bulk_grids({{1, 0, 0}, {4, 0, 0}, {1, 0, 2}}) + "CTRIAX6,1,1,1,,2,,3\nENDDATA\n";
  EXPECT_TRUE(mentions(describe_mesh(folder.read("a.bdf", text)), {"(1, 0) to (4, 2)"}));
  EXPECT_EQ(folder.facts_of("a.bdf", text).geometries.count(PlaneGeometry::axisymmetric), 1U);
  EXPECT_TRUE(mentions(folder.notices_of("a.bdf", text), {"x-z plane"}));
}

TEST(NastranFile, NotesWhatItSkips) {
  const MeshFolder folder;
  const auto notices = [&](const std::string &entry) {
    return folder.notices_of("a.bdf", edited(brick_bdf, "ENDDATA", entry + "\nENDDATA"));
  };
  EXPECT_EQ(notices("PARAM,POST,-1"), "");
  EXPECT_TRUE(mentions(notices("RBE2,9,1,123,2"), {"RBE2 at", "a.bdf:18", "bonded only"}));
  EXPECT_TRUE(mentions(notices("BCTSET,1,2,3"), {"BCTSET at", "'Third medium'"}));
  EXPECT_TRUE(mentions(notices("CBUSH,9,1,1,2"), {"CBUSH at", "no stiffness"}));
  EXPECT_TRUE(mentions(notices("PSHELL,4,1,.1"), {"CQUAD4 at", "a.bdf:17", "no stiffness"}));
  EXPECT_TRUE(mentions(notices("CROD,9,9,1,9\nGRID,9,,-1."), {"a free line at", "a.bdf:18"}));
  EXPECT_TRUE(mentions(notices("GRID,9,,-1.,,,,123\nSPC1,1,3,2\nSPC1,1,2,2"),
                       {"supports in GRID", "SPC1 at a.bdf:19 (2 in all)"}));
  EXPECT_TRUE(mentions(folder.facts_of("a.bdf", brick_bdf).notice_at_degree_1, {"CHEXA"}));
}

TEST(NastranFile, NamesTheFaultAndItsLine) {
  const MeshFolder folder;
  const auto broken = [&](const char *from, const char *to) {
    return folder.refusal_of("a.bdf", edited(brick_bdf, from, to));
  };
  EXPECT_TRUE(mentions(broken("ENDDATA", ""), {"a.bdf", "truncated"}));
  EXPECT_TRUE(mentions(broken("        7       8\n", ""), {"a.bdf:15:", "field 9", "blank"}));
  EXPECT_TRUE(mentions(broken("7       8\n", "7       9\n"), {"a.bdf:15:", "node 9"}));
  EXPECT_TRUE(mentions(broken("7       8\n", "8       7\n"), {"a.bdf:15:", "tangled"}));
  EXPECT_TRUE(mentions(broken(".2+1", "2.O"), {"a.bdf:8:", "'2.O'"}));
  EXPECT_TRUE(mentions(broken("GRID,3,,1.,.2+1,0.", "GRID 3 0 1. 2. 0."), {"a.bdf:8:", "column"}));
  EXPECT_TRUE(mentions(broken("GRID,3,,", "GRID,2,,"), {"a.bdf:8:", "twice"}));
  EXPECT_TRUE(mentions(broken("GRID,3,,", "GRID,3,6,"), {"a.bdf:8:", "system 6"}));
  EXPECT_TRUE(mentions(broken("GRID,3,,", "CORD2R,6,6\nGRID,3,6,"), {"a.bdf:8:", "itself"}));
  EXPECT_TRUE(mentions(broken("GRID,3,,", "CORD2R,6\nGRID,3,6,"), {"a.bdf:8:", "one line"}));
  EXPECT_TRUE(mentions(broken("GRID,3,,", "=,*1,,"), {"a.bdf:8:", "Write out"}));
  EXPECT_TRUE(mentions(broken("CQUAD4", "CPYRAM"), {"a.bdf:17:", "pyramid"}));
  EXPECT_TRUE(mentions(broken("$NODES", "BEGIN SUPER=1"), {"a.bdf:5:", "Superelements"}));
}

} // namespace
} // namespace tertium::mesh_tests
