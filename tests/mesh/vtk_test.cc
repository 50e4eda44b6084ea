#include "base/text.h"
#include "curved_cell.h"

namespace tertium::mesh_tests {
namespace {

// A 2 x 1 rectangle and a triangle of area 1, as ParaView saves them.
const std::string plate_vtk = R"(# vtk DataFile Version 5.1
vtk output
ASCII
DATASET UNSTRUCTURED_GRID
FIELD FieldData 1
TimeValue 1 1 double
0.5
POINTS 5 float
0 0 0 2 0 0 2 1 0
0 1 0 4 0 0
METADATA
INFORMATION 0

CELLS 3 7
OFFSETS vtktypeint64
0 4 7
CONNECTIVITY vtktypeint64
0 1 2 3 1 4 2
CELL_TYPES 2
9
5

CELL_DATA 2
SCALARS size float
LOOKUP_TABLE default
2 1
)";

TEST(VtkFile, ReadsVersion5) {
  EXPECT_DOUBLE_EQ(region_measure(MeshFolder().read("a.dat", plate_vtk), "1"), 3);
}

TEST(VtkFile, KeepsQuadraticCells) {
  const std::string brick =
      "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021";
  for (const auto &[type, cell] : std::vector<std::pair<unsigned int, CurvedCell>>{
           {22, {"00 20 02 10 11 01", 0.5}},
           {28, {"00 20 22 02 10 21 12 01 11", 1}},
           {24, {"000 200 020 002 100 110 010 001 101 011", 1. / 6}},
           {26, {"000 020 200 002 022 202 010 110 100 012 112 102 001 021 201", 0.5}},
           {25, {brick, 1}},
           {29, {brick + " 011 211 101 121 110 112 111", 1}}}) {
    const std::size_t size = cell.nodes.size();
    std::string points, indices;
    for (std::size_t n = 0; n < size; ++n) {
      points += formatted("%f %f %f\n", cell.nodes[n][0], cell.nodes[n][1], cell.nodes[n][2]);
      indices += formatted(" %u", n);
    }
    SCOPED_TRACE(type);
    cell.expect_in(MeshFolder().read(
        "a.vtk", formatted("# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\n"
                           "POINTS %u double\n%sCELLS 1 %u\n%u%s\nCELL_TYPES 1\n%u\n",
                           size, points, size + 1, size, indices, type)));
  }
}

TEST(VtkFile, NamesTheFaultAndItsLine) {
  const MeshFolder folder;
  const auto broken = [&](const char *from, const char *to) {
    return folder.refusal_of("a.vtk", edited(plate_vtk, from, to));
  };
  EXPECT_TRUE(mentions(folder.refusal_of("a.vtk", plate_vtk.substr(0, plate_vtk.find("1 4 2"))),
                       {"a.vtk:18:", "truncated"}));
  EXPECT_TRUE(mentions(broken("UNSTRUCTURED", "RECTILINEAR"), {"a.vtk:4:", "UNSTRUCTURED_GRID"}));
  EXPECT_TRUE(mentions(broken("POINTS 5", "POINTS 6"), {"a.vtk:11:", "number 16 of 18"}));
  EXPECT_TRUE(mentions(broken("0 4 7", "0 8 7"), {"a.vtk:16:", "OFFSETS"}));
  EXPECT_TRUE(mentions(broken("1 4 2", "1 5 2"), {"a.vtk:17:", "node 5"}));
  EXPECT_TRUE(mentions(broken("9\n5", "14\n5"), {"a.vtk:17:", "type 14"}));
}

} // namespace
} // namespace tertium::mesh_tests
