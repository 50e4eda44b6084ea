#include "sample_meshes.h"

#include <deal.II/base/mpi.h>

#include <clocale>
#include <cmath>
#include <csignal>

namespace tertium::mesh_tests {
namespace {

const std::string rectangle_geo = R"(DefineConstant[ width = 2 ];
Point(1) = {0, 0, 0, 0.3}; Point(2) = {width, 0, 0, 0.3}; // Exit
Point(3) = {width, 1, 0, 0.3}; Point(4) = {0, 1, 0, 0.3};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Physical Surface("plate") = {1}; Physical Curve("base") = {1};
)";

// A quarter of a ring with radii 1 and 2, and in 3D a height of 3.
const std::string ring_geo = R"(
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 2; Transfinite Curve{2, 4} = 7; Transfinite Surface{1};
If (boxes) Recombine Surface{1}; EndIf
If (dimension == 2)
  Physical Surface("ring") = {1}; Physical Surface("twin") = {1}; Physical Curve("rim") = {2};
ElseIf (boxes)
  e[] = Extrude {0, 0, 3} { Surface{1}; Layers{2}; Recombine; };
Else
  e[] = Extrude {0, 0, 3} { Surface{1}; Layers{2}; };
EndIf
If (dimension == 3)
  Physical Volume("ring") = {e[1]}; Physical Volume("twin") = {e[1]};
  Physical Surface("rim") = {e[3]};
EndIf
Mesh dimension;
Save "ring.inp";
Mesh.MshFileVersion = 2.2; Save "ascii2.msh"; Mesh.Binary = 1; Save "binary2.msh";
Mesh.MshFileVersion = 4.1; Save "binary4.msh"; Mesh.Binary = 0; Save "ascii4.msh";
)";

void check_ring(unsigned int dimension, bool boxes, unsigned int order, bool incomplete) {
  const std::string settings = "dimension = " + std::to_string(dimension) +
                               "; boxes = " + (boxes ? "1" : "0") +
                               "; Mesh.ElementOrder = " + std::to_string(order) +
                               "; Mesh.SecondOrderIncomplete = " + (incomplete ? "1;" : "0;");
  SCOPED_TRACE(settings);
  const MeshFolder folder;
  folder.write("ring.geo", settings + ring_geo);

  // Six sectors, each a triangle, and at order 2 a parabolic segment as well.
  const double half = M_PI / 24;
  const double segment = order == 2 ? 4. / 3 * std::sin(half) * (1 - std::cos(half)) : 0;
  const double height = dimension == 2 ? 1 : 3;
  const double measure = 6 * (4 - 1) * (std::sin(2 * half) / 2 + segment) * height;
  const double rim = (order == 2 ? M_PI : 24 * std::sin(half)) * height;
  for (const char *file :
       {"ring.geo", "ring.inp", "ascii2.msh", "binary2.msh", "ascii4.msh", "binary4.msh"}) {
    SCOPED_TRACE(file);
    const Mesh mesh = read_mesh_file(folder.path / file);
    EXPECT_NEAR(total_measure(mesh), measure, 1e-7);
    EXPECT_NEAR(region_measure(mesh, "twin"), measure, 1e-7);
    EXPECT_NEAR(face_measure(mesh, "rim"), rim, order == 2 ? 2e-4 : 1e-7);
    EXPECT_EQ(mesh.nodes.size(),
              (6 * order + 1) * (order + 1) * (dimension == 2 ? 1 : 2 * order + 1));
  }
}

TEST(GeoFile, GivesTheSameRingInEveryFormatAndCellType) {
  for (const unsigned int dimension : {2, 3}) {
    for (const bool boxes : {false, true})
      for (const unsigned int order : {1, 2})
        check_ring(dimension, boxes, order, false);
    check_ring(dimension, true, 2, true);
  }
}

TEST(GeoFile, LeavesBinaryFilesThatAreRefusedOnceTruncated) {
  const MeshFolder folder;
  folder.read("ring.geo", "dimension = 2; boxes = 1;" + ring_geo);
  for (const char *name : {"binary2.msh", "binary4.msh"}) {
    const std::filesystem::path file = (folder.path / name);
    for (std::uintmax_t size = std::filesystem::file_size(file); size > 20;) {
      std::filesystem::resize_file(file, size -= 13);
      EXPECT_TRUE(mentions(message_of([&] { read_mesh_file(file); }), {name})) << size;
    }
  }
}

TEST(GeoFile, TakesParametersAndForgetsThem) {
  const MeshFolder folder;
  const std::string file = folder.write("a.geo", rectangle_geo);
  const auto with = [&](const char *parameters) {
    return generated("file", 2, {{"File", file}, {"Geometry parameters", parameters}});
  };
  EXPECT_DOUBLE_EQ(face_measure(with("width = 3.5"), "base"), 3.5);
  EXPECT_DOUBLE_EQ(face_measure(with(""), "base"), 2);
  EXPECT_TRUE(mentions(message_of([&] { with("widht = 1"); }), {"a.geo", "mean 'width'"}));
  for (const char *bad : {"width", "width = 1,5", "width = x", "a;b = 1", "width = inf"})
    EXPECT_TRUE(mentions(message_of<ParameterError>([&] { with(bad); }), {"name = number"}));
  EXPECT_TRUE(mentions(message_of<ParameterError>([&] { with("width=1, width=2"); }), {"twice"}));
  folder.write("a.geo", "width = 2;" + rectangle_geo);
  EXPECT_TRUE(mentions(message_of([&] { with("width = 1"); }), {"overwrites", "DefineConstant"}));
}

TEST(GeoFile, FindsIncludedFilesInAnyEncoding) {
  const MeshFolder folder;
  folder.write("common/shape.geo", rectangle_geo);
  const std::string text =
      "// A plate\nInclude \"../common/shape.geo\";\nMesh.ScalingFactor = 3;\n";
  for (const std::string &variant : text_variants(text))
    EXPECT_DOUBLE_EQ(total_measure(folder.read("case/a.geo", variant)), 2 * 9);
}

TEST(GeoFile, LeavesOutSurfacesInNoGroupAsGmshDoes) {
  const MeshFolder folder;
  const std::string text = rectangle_geo + "Translate {5, 0, 0} { Duplicata { Surface{1}; } }\n";
  EXPECT_DOUBLE_EQ(total_measure(folder.read("a.geo", text)), 2);
  EXPECT_DOUBLE_EQ(region_measure(folder.read("a.geo", text + "Mesh.SaveAll = 1;"), "ungrouped"),
                   2);
}

TEST(GeoFile, NotesAGroupedLineThatIsNoEdgeOfACell) {
  const MeshFolder folder;
  EXPECT_EQ(folder.notices_of("a.geo", rectangle_geo), "");
  const std::string rod =
      "Point(5) = {-1, 0, 0}; Line(5) = {1, 5}; Physical Curve(\"rod\") = {5};\n";
  EXPECT_TRUE(mentions(folder.notices_of("a.geo", rectangle_geo + rod), {"'rod'", "no stiffness"}));
}

TEST(GeoFile, NamesTheFault) {
  const MeshFolder folder;
  const auto ending_in = [&](const char *line) {
    return folder.refusal_of("a.geo", rectangle_geo + line);
  };
  EXPECT_TRUE(mentions(folder.refusal_of("a.geo", ""), {"a.geo", "no surface"}));
  EXPECT_TRUE(mentions(ending_in("x = nothing;\n"), {"a.geo:7:", "nothing"}));
  EXPECT_TRUE(mentions(ending_in("Exit;\n"), {"a.geo:7:", "Remove"}));
  EXPECT_TRUE(mentions(ending_in("Include \"b.geo\";\n"), {"a.geo", "b.geo"}));
  EXPECT_TRUE(mentions(ending_in("Mesh.ElementOrder = 3;"), {"order 3"}));
  EXPECT_TRUE(
      mentions(folder.refusal_of("a.geo", edited(rectangle_geo, "{0, 1, 0,", "{3, 0.5, 0,")),
               {"a.geo", "Gmsh cannot mesh"}));
  EXPECT_DOUBLE_EQ(total_measure(folder.read("a.geo", rectangle_geo)), 2);
}

TEST(FileSource, RefusesWhatDoesNotFitTheCase) {
  const MeshFolder folder;
  const std::string file = folder.write("a.geo", rectangle_geo);
  const auto refused = [](const Settings &settings) {
    return message_of<ParameterError>([&] { generated("file", 3, settings); });
  };
  EXPECT_TRUE(mentions(refused({{"File", file}}), {"2D mesh", "Dimension is 3"}));
  EXPECT_TRUE(mentions(refused({}), {"needs File"}));
  EXPECT_TRUE(mentions(refused({{"File", (folder.path / "b.msh")}}), {"no such file"}));
  EXPECT_TRUE(mentions(
      refused({{"File", folder.write("b.inp", "*Node\n")}, {"Geometry parameters", "a = 1"}}),
      {"only"}));
}

TEST(ParallelGeoFile, MeshesAlikeOnEveryRankAndLeavesNoTrace) {
  const auto handlers = [] {
    std::vector<void (*)(int)> list;
    for (const int signal : {SIGTERM, SIGINT, SIGSEGV, SIGFPE, SIGPIPE}) {
      struct sigaction action {};
      sigaction(signal, nullptr, &action);
      list.push_back(action.sa_handler);
    }
    return list;
  };
  const auto handlers_before = handlers();
  const std::string locale_before = std::setlocale(LC_ALL, nullptr);
  const std::string ball = "SetFactory(\"OpenCASCADE\"); Sphere(1) = {0, 0, 0, 1};\n"
                           "Mesh.MeshSizeMax = 0.3; Printf(\"noise\");\n";
  testing::internal::CaptureStdout();
  const Mesh mesh = MeshFolder().read("a.geo", ball);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  EXPECT_EQ(handlers(), handlers_before);
  EXPECT_EQ(std::setlocale(LC_ALL, nullptr), locale_before);
  EXPECT_EQ(MeshFolder().read("a.geo", ball).nodes, mesh.nodes);

  double checksum = 0;
  for (const MeshCell &cell : mesh.cells)
    for (const unsigned int node : cell.nodes)
      checksum = 0.9999 * checksum + mesh.nodes[node][0];
  EXPECT_EQ(dealii::Utilities::MPI::max(checksum, MPI_COMM_WORLD), checksum);
}

} // namespace
} // namespace tertium::mesh_tests
