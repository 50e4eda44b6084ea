#include "base/text.h"
#include "curved_cell.h"

namespace tertium::mesh_tests {
namespace {

std::string unv_dataset(unsigned int number, const std::string &records) {
  return formatted("    -1\n%6u\n%s    -1\n", number, records);
}

std::string unv_nodes(const std::vector<Coordinates> &nodes) {
  std::string records;
  for (std::size_t n = 0; n < nodes.size(); ++n)
    records += formatted("%10u         1         1        11\n%25.16E%25.16E%25.16E\n", n + 1,
                         nodes[n][0], nodes[n][1], nodes[n][2]);
  return unv_dataset(2411, records);
}

/// Rectangles of 1 x 1 and 2 x 1 and a quadratic edge on the right, laid out as Salome does.
std::string salome_plates(unsigned int groups_dataset = 2467) {
  return unv_dataset(164, "         1  SI: Meter (newton)         2\n"
                          "    1.0E+0    1.0E+0    1.0E+0\n    2.7315E+2\n") +
         unv_dataset(2420, "         1\nSMESH_Mesh\n         1         0         0\n"
                           "Global Cartesian Coordinate System\n1 0 0\n0 1 0\n0 0 1\n0 0 0\n") +
         unv_nodes({{0, 0}, {1, 0}, {3, 0}, {0, 1}, {1, 1}, {3, 1}, {3, 0.5}}) +
         unv_dataset(2412, R"(         1        22         2         1         7         3
         0         1         1
         3         7         6
         2        44         2         1         7         4
         1         2         5         4
         3        44         2         1         7         4
         2         3         6         5
)") +
         unv_dataset(
             groups_dataset,
             R"(         1         0         0         0         0         0         0         1
left plate
         8         2         0         0
         2         0         0         0         0         0         0         1
right plate
         8         3         0         0
         3         0         0         0         0         0         0         0
empty
         4         0         0         0         0         0         0         1
loaded end
         8         1         0         0
         5         0         0         0         0         0         0         3
floor nodes
         7         1         0         0         7         2         0         0
         7         3         0         0
)");
}

TEST(UnvFile, KeepsGroupsApartWithTheirNames) {
  for (const unsigned int dataset : {2467, 2477}) {
    const Mesh mesh = MeshFolder().read("a.dat", salome_plates(dataset));
    EXPECT_EQ(mesh.regions.size(), 2U);
    EXPECT_DOUBLE_EQ(region_measure(mesh, "left plate (1)"), 1);
    EXPECT_DOUBLE_EQ(region_measure(mesh, "right plate (2)"), 2);
    EXPECT_DOUBLE_EQ(face_measure(mesh, "loaded end (4)"), 1);
    EXPECT_DOUBLE_EQ(face_measure(mesh, "floor nodes (5)"), 3);
  }
}

TEST(UnvFile, ReadsTextAsPeopleSaveIt) {
  const MeshFolder folder;
  const std::string clean = describe_mesh(folder.read("a.unv", salome_plates()));
  for (const std::string &variant : text_variants(salome_plates()))
    EXPECT_EQ(describe_mesh(folder.read("a.unv", variant)), clean);
}

TEST(UnvFile, KeepsQuadraticCells) {
  for (const auto &[type, cell] : std::vector<std::pair<unsigned int, CurvedCell>>{
           {42, {"00 10 20 11 02 01", 0.5}},
           {45, {"00 10 20 21 22 12 02 01", 1}},
           {118, {"000 100 200 110 020 010 001 101 011 002", 1. / 6}},
           {113, {"000 100 200 110 020 010 001 201 021 002 102 202 112 022 012", 0.5}},
           {116,
            {"000 100 200 210 220 120 020 010 001 201 221 021 002 102 202 212 222 122 022 012",
             1}}}) {
    std::string element = formatted("1 %u 2 1 7 %u", type, cell.nodes.size());
    for (std::size_t n = 0; n < cell.nodes.size(); ++n)
      element += formatted(n % 8 == 0 ? "\n%10u" : "%10u", n + 1);
    SCOPED_TRACE(element);
    cell.expect_in(
        MeshFolder().read("a.unv", unv_nodes(cell.nodes) + unv_dataset(2412, element + '\n')));
  }
}

TEST(UnvFile, NotesWhatItSkips) {
  const MeshFolder folder;
  const std::string plates = salome_plates();
  EXPECT_EQ(folder.notices_of("a.unv", plates), "");
  const auto with = [&](unsigned int dataset, const char *records) {
    return folder.notices_of("a.unv", plates + unv_dataset(dataset, records));
  };
  EXPECT_TRUE(mentions(with(2412, "9 122 1 1 7 2\n1 6\n"), {"type 122", "a.unv:65", "bonded"}));
  EXPECT_TRUE(mentions(with(2412, "9 11 1 1 7 2\n0 1 1\n1 6\n"), {"a free line", "no stiffness"}));
  EXPECT_TRUE(mentions(with(791, "1 1\n"), {"dataset 791", "Only the mesh"}));
  EXPECT_TRUE(mentions(with(2467, "6 0 0 0 0 0 0 1\ntip\n8 9 0 0\n"), {"'tip'", "element 9"}));
  EXPECT_TRUE(mentions(with(164, "5 mm 2\n1000. 1000. 1.\n"), {"1000 make a metre"}));
}

TEST(UnvFile, NamesTheFaultAndItsLine) {
  const MeshFolder folder;
  const std::string plates = salome_plates();
  const auto broken = [&](const char *from, const char *to) {
    return folder.refusal_of("a.unv", edited(plates, from, to));
  };
  EXPECT_TRUE(mentions(folder.refusal_of("a.unv", plates.substr(0, plates.size() - 7)),
                       {"a.unv:", "truncated"}));
  EXPECT_TRUE(mentions(broken("3.0000", "3,0000"), {"a.unv:25:", "finite number"}));
  EXPECT_TRUE(mentions(broken("5         4\n", "5         8\n"), {"a.unv:40:", "node 8"}));
  EXPECT_TRUE(mentions(broken("2        44", "2       312"), {"a.unv:40:", "type 312"}));
  EXPECT_TRUE(mentions(broken("3        44", "2        44"), {"a.unv:42:", "twice"}));
  EXPECT_TRUE(mentions(broken("         5         4\n", "\n"), {"a.unv:42:", "Expected 2"}));
  EXPECT_TRUE(mentions(broken("  2411", "    15"), {"a.unv:19:", "old version"}));
}

} // namespace
} // namespace tertium::mesh_tests
