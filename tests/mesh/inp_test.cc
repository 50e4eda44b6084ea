#include "sample_meshes.h"

namespace tertium::mesh_tests {
namespace {

// Two instances of a 2 x 1 bar, as Abaqus/CAE writes them. The second ends at x in [-1, 0] and y in
// [3, 5].
const std::string assembly_inp = R"(*Heading
** Two bars
*Part, name=Bar
*Node
  1, 0., 0.
  2, 1., 0.
  3, 2.0D+00, 0.
  4, 0., 1.
  5, 1., 1.
  6, 2., 1.
*Element, type=CPE4R
1, 1, 2, 5, 4
2, 2, 3, 6, 5
*Elset, elset=Body, generate
 1, 2, 1
*Solid Section, elset=Body, material=Steel
,
*End Part
*Assembly, name=Assembly
*Instance, name=Flat, part=Bar
*End Instance
*Instance, name=Upright, part=Bar
 3., 0., 0.
 0., 0., 0., 0., 0., 1., 90.
*End Instance
*Nset, nset="Left, end", instance=Flat
 1, 4,
*Elset, elset=_Top_S3, internal,
 instance=Flat, generate
 1, 2
*Surface, type=ELEMENT, name=Top
_Top_S3, S3
Upright.2, S2
*Surface, name=Skin
Upright.Body,
*End Assembly
*Step
*Node Output
U, RF
*End Step
)";

// A 1 x 2 x 3 brick, as Cubit writes it.
const std::string brick_inp = R"(*NODE, NSET=ALLNODES
1, 0, 0, 0
2, 1, 0, 0
3, 1, 2, 0
4, 0, 2, 0
5, 0, 0, 3
6, 1, 0, 3
7, 1, 2, 3
8, 0, 2, 3
*ELEMENT, TYPE=C3D8R, ELSET=EB1
1, 1, 2, 3, 4,
   5, 6, 7, 8
*ELEMENT, TYPE=MASS, ELSET=M
9, 1
*NSET, NSET=NS1, GENERATE
1, 4
*ELSET, ELSET=SS1_S4
EB1,
*SURFACE, NAME=SS1
SS1_S4, S4
)";

TEST(InpFile, PlacesInstancesAndResolvesTheirSets) {
  const Mesh mesh = MeshFolder().read("a.inp", assembly_inp);
  EXPECT_TRUE(mentions(describe_mesh(mesh), {"(-1, 0) to (2, 5)"}));
  EXPECT_EQ(mesh.regions.size(), 4U);
  EXPECT_DOUBLE_EQ(region_measure(mesh, "Upright.Body"), 2);
  EXPECT_DOUBLE_EQ(region_measure(mesh, "Flat:"), 2);
  EXPECT_DOUBLE_EQ(face_measure(mesh, "\"Left, end\""), 1);
  EXPECT_DOUBLE_EQ(face_measure(mesh, "Top"), 3);
  EXPECT_DOUBLE_EQ(face_measure(mesh, "Skin"), 6);
  EXPECT_DOUBLE_EQ(face_measure(mesh, "x_min"), 2);
}

/// The mean position of the vertices of a group's first face.
Coordinates first_face_centre(const Mesh &mesh, const std::string &group) {
  const LocalNodes &face =
      mesh.face_groups[find_face_groups(outline_of(mesh), group, here)[0]].faces.at(0);
  Coordinates sum{};
  for (const unsigned int node : face)
    for (unsigned int d = 0; d < 3; ++d)
      sum[d] += mesh.nodes[node][d];
  for (double &x : sum)
    x /= static_cast<double>(face.size());
  return sum;
}

TEST(InpFile, NumbersFacesAsAbaqusDoes) {
  const auto check = [](const std::string &text, const std::vector<Coordinates> &centres) {
    for (std::size_t f = 0; f < centres.size(); ++f) {
      const std::string surface = "*Surface, name=F\n1, S" + std::to_string(f + 1);
      EXPECT_EQ(first_face_centre(MeshFolder().read("a.inp", text + surface), "F"), centres[f]);
    }
  };
  check(brick_inp,
        {{0.5, 1, 0}, {0.5, 1, 3}, {0.5, 0, 1.5}, {1, 1, 1.5}, {0.5, 2, 1.5}, {0, 1, 1.5}});
  const std::string nodes = "*Node\n1, 0, 0\n2, 3, 0\n3, 0, 3\n4, 0, 0, 3\n5, 3, 3\n";
  check(nodes + "*Element, type=C3D4\n1, 1, 2, 3, 4\n",
        {{1, 1, 0}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}});
  check(nodes + "*Element, type=CPS3\n1, 1, 2, 3\n", {{1.5, 0, 0}, {1.5, 1.5, 0}, {0, 1.5, 0}});
  check(nodes + "*Element, type=CPS4R\n1, 1, 2, 5, 3\n",
        {{1.5, 0, 0}, {3, 1.5, 0}, {1.5, 3, 0}, {0, 1.5, 0}});
}

TEST(InpFile, TurnsNodeSetsIntoFaces) {
  const Mesh mesh = MeshFolder().read(
      "a.inp", brick_inp + "*Surface, type=NODE, name=N\nns1, 1.\n*Nset, nset=E, elset=EB1\n"
                           "*Nset, nset=Wide, generate\n5, 900000000\n*Nset, nset=Corner\n1\n");
  EXPECT_EQ(mesh.regions.size(), 1U);
  EXPECT_DOUBLE_EQ(face_measure(mesh, "NS1"), 2);
  EXPECT_DOUBLE_EQ(face_measure(mesh, "N:"), 2);
  EXPECT_DOUBLE_EQ(face_measure(mesh, "SS1"), 6);
  EXPECT_DOUBLE_EQ(face_measure(mesh, "E:"), 22);
  EXPECT_EQ(first_face_centre(mesh, "Wide"), (Coordinates{0.5, 1, 3}));
  EXPECT_THROW(find_face_groups(outline_of(mesh), "Corner", here), InputError);
}

TEST(InpFile, CompletesAnEightNodeQuadrilateralWithoutChangingItsShape) {
  const Mesh mesh =
      MeshFolder().read("a.inp", "*Node\n1,0,0\n2,2,0\n3,2,2\n4,0,2\n5,1,0\n6,2,1\n7,1,2.5\n8,0,1\n"
                                 "*Element, type=CPS8R\n1, 1,2,3,4,5,6,7,8\n");
  EXPECT_EQ(mesh.nodes.at(mesh.cells[0].nodes.at(8)), (Coordinates{1, 1.25, 0}));
  EXPECT_NEAR(total_measure(mesh), 4 + 2. / 3, 1e-9);
}

TEST(InpFile, NotesWhatItSkips) {
  const MeshFolder folder;
  const std::string plain = edited(brick_inp, "*ELEMENT, TYPE=MASS, ELSET=M\n9, 1\n", "");
  EXPECT_EQ(folder.notices_of("a.inp", plain + "*Step\n*Static\n*Contact Print\n*End Step\n"), "");
  for (const auto &[text, name, consequence] : std::vector<std::array<const char *, 3>>{
           {"*Tie, name=T\nSS1, SS1", "*Tie", "bonded only"},
           {"*EQUATION\n2\n1, 1, 1., 2, 1, -1.", "*EQUATION", "bonded only"},
           {"*MPC\nBEAM, 1, 2", "*MPC", "bonded only"},
           {"*Coupling, ref node=1, surface=SS1\n*Kinematic", "*Coupling", "bonded only"},
           {"*Rigid  Body, nset=NS1", "*Rigid Body", "bonded only"},
           {"*Element, type=R3D4\n2, 1, 2, 3, 4", "R3D4", "rigid tool"},
           {"*Surface, type=CYLINDER, name=S\nSTART, 0., 0.", "analytical *Surface", "rigid tool"},
           {"*Element, type=M3D4\n2, 1, 2, 3, 4", "M3D4", "no stiffness"},
           {"*Element, type=T3D2\n2, 1, 2", "T3D2", "no stiffness"},
           {"*Element, type=SPRINGA\n2, 1, 2", "SPRINGA", "no stiffness"},
           {"*Element, type=CPS3\n2, 1, 2, 9\n*Node\n9, 0, -1, 0", "CPS3", "no stiffness"},
           {"*Element, type=COH3D8\n2, 1, 2, 3, 4, 5, 6, 7, 8", "COH3D8", "ordinary solids"},
           {"*Contact Pair\nSS1, SS1", "*Contact Pair", "'Third medium'"},
           {"*Model Change, remove\nEB1", "*Model Change", "All cells are used"},
           {"*Never Heard Of", "*Never Heard Of", "Only the mesh"}})
    EXPECT_TRUE(
        mentions(folder.notices_of("a.inp", plain + text), {name, "a.inp:19", consequence}));

  // Gmsh's lines and faces only mark the cells.
  EXPECT_EQ(folder.notices_of("a.inp", plain +
                                           "*Element, type=T3D2, elset=Line1\n2, 1, 2\n"
                                           "*Element, type=CPS4\n3, 1, 2, 3, 4\n"
                                           "*Element, type=M3D4, elset=Surface2\n4, 5, 6, 7, 8"),
            "");
}

TEST(InpFile, NotesCellsThatBendBetterThanOurs) {
  const auto notice = [](const char *type) {
    return MeshFolder().facts_of("a.inp", edited(brick_inp, "C3D8R", type)).notice_at_degree_1;
  };
  for (const char *type : {"C3D8I", "C3D8IH", "C3D8R", "SC8R"})
    EXPECT_TRUE(mentions(notice(type), {type, "a.inp:10", "'Degree = 2'"}));
  for (const char *type : {"C3D8", "C3D8H", "DC3D8"})
    EXPECT_EQ(notice(type), "");
}

TEST(InpFile, ReadsTextAsPeopleSaveIt) {
  const MeshFolder folder;
  const std::string clean = describe_mesh(folder.read("a.inp", assembly_inp));
  std::vector<std::string> variants = text_variants(assembly_inp);
  variants.push_back(
      edited(edited(assembly_inp, "*Element, type=CPE4R", "* ELEMENT ,TYPE = cpe4r,"),
             "Upright.Body", "upright.BODY"));
  for (const std::string &variant : variants)
    EXPECT_EQ(describe_mesh(folder.read("a.inp", variant)), clean);
}

TEST(InpFile, FollowsIncludesUpToALimit) {
  const MeshFolder folder;
  folder.write("sub/mesh.inp", "*Node\n1, 0, 0\n*Include, input=nodes.txt\n4, 9, 9\n");
  folder.write("sub/nodes.txt", "2, 3, 0\n3, 0, 4");
  folder.write("cells.txt", "1, 1, 2, 3\n");
  const std::string text = "*INCLUDE, INPUT=sub\\mesh.inp\n*Element, type=CPS3, input=cells.txt\n";
  EXPECT_DOUBLE_EQ(total_measure(folder.read("a.inp", text)), 6);
  folder.write("cells.txt", "\n1, 1, 2, 2\n");
  EXPECT_TRUE(mentions(folder.refusal_of("a.inp", text), {"cells.txt:2:", "degenerate"}));
  EXPECT_TRUE(
      mentions(folder.refusal_of("a.inp", "*Include, input=a.inp"), {"a.inp:1:", "16 deep"}));
  EXPECT_TRUE(
      mentions(folder.refusal_of("a.inp", "\n*Include, input=b"), {"a.inp:2:", "no file 'b'"}));
}

TEST(InpFile, NamesTheFaultAndItsLine) {
  const MeshFolder folder;
  const auto broken = [&](const std::string &text, const char *from, const char *to) {
    return folder.refusal_of("a.inp", edited(text, from, to));
  };
  EXPECT_TRUE(mentions(folder.refusal_of("a.inp", ""), {"a.inp", "no surface or volume"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "C3D8R", "C3D5"), {"a.inp:10:", "pyramid"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "C3D8R", "X1"), {"a.inp:10:", "'X1' is unknown"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "2, 1, 0, 0", "2, 1,5, 0, 0"), {"a.inp:3:", "decimal"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "2, 1, 0, 0", "2, inf, 0, 0"), {"a.inp:3:", "finite"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "2, 1, 0, 0", "1, 1, 0, 0"), {"a.inp:11:", "node 2"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "7, 8\n", "7\n"), {"a.inp:12:", "7 nodes", "needs 8"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "7, 8\n", "7, 9\n"), {"a.inp:11:", "node 9"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "7, 8\n", "8, 7\n"), {"a.inp:11:", "tangled"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "\n1, 4\n", "\n1, 4, 0\n"), {"a.inp:16:", "step"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "\n1, 4\n", "\n0, 4294967295\n"), {"a.inp:16:", "limit"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "EB1,", "EB2,"), {"a.inp:18:", "mean 'EB1'"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "NSET=ALLNODES", "SYSTEM=C"), {"a.inp:1:", "Cartesian"}));
  EXPECT_TRUE(
      mentions(broken(brick_inp, "*NODE", "*SYSTEM\n1, 0, 0\n*NODE"), {"a.inp:1:", "*system"}));
  EXPECT_TRUE(mentions(broken(brick_inp, "*NSET", "*NGEN"), {"a.inp:15:", "*ngen"}));
  EXPECT_TRUE(mentions(broken(assembly_inp, ".2, S2", ".2, S5"), {"a.inp:33:", "S1 to S4"}));
  EXPECT_TRUE(mentions(broken(assembly_inp, "part=Bar", "part=Bat"), {"a.inp:20:", "mean 'Bar'"}));
  EXPECT_TRUE(mentions(broken(assembly_inp, "1., 90.", "0., 90."), {"a.inp:24:", "axis"}));
  EXPECT_TRUE(mentions(broken(assembly_inp, "*End Assembly", ""), {"truncated"}));
}

} // namespace
} // namespace tertium::mesh_tests
