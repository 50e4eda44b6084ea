#include "sample_meshes.h"

namespace tertium::mesh_tests {
namespace {

// A 2 x 1 rectangle at z = 5: a square in two groups and two triangles, one clockwise. As other
// programs write it, all elements have the same entity.
const std::string msh_2 = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
3
1 1 "cut"
2 1 "Material: 1, hard"
2 2 "all"
$EndPhysicalNames
$Nodes
7
1 0 0 5
2 1 0 5
3 2 0 5
4 0 1 5
5 1 1 5
600000000 2 1 5
7 9 9 9
$EndNodes
$Elements
6
1 15 2 9 1 7
2 1 2 1 1 2 5
3 3 2 1 1 1 2 5 4
4 3 2 2 1 1 2 5 4
5 2 1 2 2 3 600000000
6 2 2 2 1 2 5 600000000
$EndElements
)";

// A right triangle with legs 3 and 4, without $Entities and with parametric coordinates.
const std::string msh_4 = R"($MeshFormat
4.1 0 8
$EndMeshFormat
$Nodes
1 3 1 3
2 1 1 3
1
2
3
0 0 0 0 0
3 0 0 1 0
0 4 0 0 1
$EndNodes
$Elements
1 1 1 1
2 1 2 1
1 1 2 3
$EndElements
)";

TEST(MshFile, GivesEachElementItsOwnGroups) {
  const Mesh mesh = MeshFolder().read("a.MSH", msh_2);
  EXPECT_EQ(mesh.cells.size(), 3U);
  EXPECT_EQ(mesh.nodes.size(), 6U);
  EXPECT_DOUBLE_EQ(region_measure(mesh, "\"Material: 1, hard\" (1)"), 1);
  EXPECT_DOUBLE_EQ(region_measure(mesh, "all (2)"), 2);
  EXPECT_DOUBLE_EQ(face_measure(mesh, "cut (1): 1 face (1 interior)"), 1);
}

TEST(MshFile, NeedsNoGroups) {
  EXPECT_DOUBLE_EQ(region_measure(MeshFolder().read("a.msh", msh_4), "ungrouped"), 6);
}

TEST(MshFile, ReadsTextAsPeopleSaveIt) {
  const MeshFolder folder;
  for (const std::string &text : {msh_2, msh_4}) {
    const std::string clean = describe_mesh(folder.read("a.msh", text));
    std::vector<std::string> variants = text_variants(text);
    variants.push_back(edited(edited(text, "$MeshFormat", "$MESHFORMAT"), "$Nodes", "$nodes"));
    variants.push_back("$Comments\nany text\n$EndComments\n" + text + "$NodeData\n?\n$EndNodeData");
    for (const std::string &variant : variants)
      EXPECT_EQ(describe_mesh(folder.read("a.msh", variant)), clean);
  }
  EXPECT_EQ(folder.read("a.msh", edited(msh_2, "all", "Geh\xE4use")).regions[1].name, "Gehäuse");
}

TEST(MshFile, NamesTheFaultAndItsLine) {
  const MeshFolder folder;
  const auto broken = [&](const std::string &text, const char *from, const char *to) {
    return folder.refusal_of("a.msh", edited(text, from, to));
  };
  EXPECT_TRUE(mentions(folder.refusal_of("a.msh", ""), {"a.msh", "empty"}));
  EXPECT_TRUE(mentions(folder.refusal_of("a.xyz", "1 2 3"), {"a.xyz", "Gmsh", "Nastran"}));
  EXPECT_TRUE(
      mentions(message_of([&] { read_mesh_file(folder.path / "b.msh"); }), {"no such file"}));
  EXPECT_TRUE(mentions(broken(msh_2, "2.2", "5"), {"a.msh:2:", "version 5.", "2.2 or 4.1"}));
  EXPECT_TRUE(mentions(broken(msh_2, "3 2 0 5", "3 2,5 0 5"), {"a.msh:14:", "'2,5'"}));
  EXPECT_TRUE(mentions(broken(msh_2, "3 2 0 5", "3 nan 0 5"), {"a.msh:14:", "finite"}));
  EXPECT_TRUE(mentions(broken(msh_2, "3 2 0 5", "2 2 0 5"), {"a.msh:14:", "twice"}));
  EXPECT_TRUE(mentions(broken(msh_2, "3 2 0 5", "3 2 0 6"), {"a.msh:26:", "one plane"}));
  EXPECT_TRUE(mentions(broken(msh_2, "3 2 0 5", "3 3 2 5"), {"a.msh:26:", "degenerate"}));
  EXPECT_TRUE(mentions(broken(msh_2, "\n7\n", "\n2000000000\n"), {"a.msh:11:", "damaged"}));
  EXPECT_TRUE(mentions(broken(msh_2, "\n7\n", "\n6\n"), {"a.msh:18:", "$EndNodes"}));
  EXPECT_TRUE(mentions(broken(msh_2, "1 2 5 4", "1 2 5 8"), {"a.msh:24:", "node 8"}));
  EXPECT_TRUE(mentions(broken(msh_2, "3 3 2", "3 7 2"), {"a.msh:24:", "pyramids"}));
  EXPECT_TRUE(mentions(broken(msh_4, "2 1 2 1", "3 1 7 1"), {"a.msh:16:", "pyramids"}));
  EXPECT_TRUE(mentions(broken(msh_4, "2 1 2 1", "2 1 21 1"), {"a.msh:16:", "order 3"}));
  EXPECT_TRUE(mentions(broken(msh_4, "2 1 2 1", "2 2 2 1"), {"a.msh:16:", "entity 2"}));
}

TEST(MshFile, RefusesEveryTruncation) {
  const MeshFolder folder;
  for (const std::string &text : {msh_2, msh_4})
    for (std::size_t size = 0; size + 1 < text.size(); ++size)
      EXPECT_TRUE(mentions(folder.refusal_of("a.msh", text.substr(0, size)), {"a.msh"})) << size;
}

TEST(MshFile, RefusesAFileOverTheSizeLimitUnread) {
  const MeshFolder folder;
  const std::filesystem::path file = folder.write("a.msh", msh_2);
  std::filesystem::resize_file(file, 5ULL << 30U);
  EXPECT_TRUE(mentions(message_of([&] { read_mesh_file(file); }), {"the limit is 4294967296"}));
}

TEST(MshFile, IsNeverRunAsAScript) {
  const MeshFolder folder;
  const std::filesystem::path mark = (folder.path / "mark");
  const std::string script = "Printf(\"ran\") > \"" + mark.string() + "\";\n";
  EXPECT_TRUE(mentions(folder.refusal_of("a.msh", script), {"not a Gmsh mesh"}));
  EXPECT_TRUE(mentions(folder.refusal_of("a.msh", script + msh_2), {"not a Gmsh mesh"}));
  for (const char *name : {"a.msh.opt", ".gmshrc", ".gmsh-options"})
    folder.write(name, script);
  setenv("GMSH_HOME", (folder.path / "").c_str(), 1);
  folder.read("a.msh", msh_2);
  folder.write("a.geo.opt", script);
  folder.refusal_of("a.geo", "x = 1;\n");
  unsetenv("GMSH_HOME");
  EXPECT_FALSE(std::filesystem::exists(mark));
  folder.refusal_of("a.geo", script);
  EXPECT_TRUE(std::filesystem::exists(mark));
}

} // namespace
} // namespace tertium::mesh_tests
