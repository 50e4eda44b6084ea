#include "sample_meshes.h"

#include "mesh/face_table.h"

#include <sys/resource.h>

namespace tertium::mesh_tests {
namespace {

std::string layers_refusal(unsigned int dimension, Settings settings) {
  settings.insert({{"Extent", "1"}, {"Cells", "1"}, {"Layers", "a: 1: 1"}});
  try {
    generated("layers", dimension, settings);
  } catch (const ParameterError &error) {
    return error.key + "|" + error.what();
  }
  return "nothing was thrown";
}

TEST(LayersMesh, HasTheStatedMeasures) {
  for (const char *type : {"box", "simplex"}) {
    const Mesh plane = stack(2, type);
    EXPECT_DOUBLE_EQ(region_measure(plane, "gap (2)"), 3 * 0.5);
    EXPECT_DOUBLE_EQ(face_measure(plane, "x_max"), 3.5);
    EXPECT_DOUBLE_EQ(face_measure(plane, "y_min"), 3);
    const Mesh solid = stack(3, type);
    EXPECT_DOUBLE_EQ(region_measure(solid, "upper (3)"), 3 * 2 * 2);
    EXPECT_DOUBLE_EQ(face_measure(solid, "y_max"), 3 * 3.5);
    EXPECT_DOUBLE_EQ(face_measure(solid, "z_max"), 3 * 2);
    EXPECT_DOUBLE_EQ(total_measure(solid), 21);
  }
}

TEST(LayersMesh, SplitsIntoMatchingSimplicesWithoutNewNodes) {
  const Mesh mesh = stack(3, "simplex");
  EXPECT_EQ(mesh.nodes, stack(3, "box").nodes);
  EXPECT_EQ(mesh.cells.size(), 6U * 3 * 2 * 4);
  const FaceTable table(mesh);
  unsigned int outer = 0;
  for (std::size_t i = 0; i < table.sides().size(); ++i)
    outer += table.is_alone(i) ? 1 : 0;
  EXPECT_EQ(outer, 2U * 2 * (3 * 2 + 3 * 4 + 2 * 4));
}

TEST(LayersMesh, JoinsLayersOfOneName) {
  const Mesh mesh = generated(
      "layers", 2, {{"Extent", "2"}, {"Cells", "1"}, {"Layers", "a: 1: 1, b : 2 : 1, A:4:3"}});
  ASSERT_EQ(mesh.regions.size(), 2U);
  EXPECT_DOUBLE_EQ(region_measure(mesh, "a (1)"), 10);
}

TEST(LayersMesh, KeepsAVeryThinLayerOutOfTheTopFace) {
  const Mesh mesh =
      generated("layers", 2, {{"Extent", "1"}, {"Cells", "2"}, {"Layers", "a: 1: 1, b: 1e-12: 1"}});
  EXPECT_EQ(mesh.face_groups[find_face_groups(outline_of(mesh), "y_max", here)[0]].faces.size(),
            2U);
}

TEST(LayersMesh, NamesTheKeyAtFault) {
  EXPECT_TRUE(mentions(layers_refusal(2, {{"Extent", "1,5"}}), {"Extent|", "one value", "point"}));
  EXPECT_TRUE(mentions(layers_refusal(3, {{"Extent", "1, 1"}}), {"Cells|", "two values"}));
  for (const char *layers : {"", "a", "a: 1", ": 1: 1", "a: 0: 1", "a: inf: 1", "a: 1: 0",
                             "a: 1: 1.5", "a: 0,5: 1", "a: 1: -1"})
    EXPECT_TRUE(mentions(layers_refusal(2, {{"Layers", layers}}), {"Layers|", "name: height"}));
  EXPECT_TRUE(mentions(layers_refusal(2, {{"Cells", "2000000000"}, {"Layers", "a: 1: 4000000000"}}),
                       {"Cells|", "limit"}));
}

TEST(MeshLimits, RefusesWhatTheMemoryCannotHold) {
  EXPECT_NO_THROW(check_mesh_fits(1e6, 1e6, here));
  EXPECT_TRUE(
      mentions(message_of([] { check_mesh_fits(1e6, 1e18, here); }), {"case.prm:7", "memory"}));
  EXPECT_TRUE(mentions(message_of([] { check_mesh_fits(1e9, 0, here); }), {"limit of 200000000"}));
}

TEST(MeshLimits, HonoursUlimitBeforeAllocating) {
  rlimit before{};
  ASSERT_EQ(getrlimit(RLIMIT_DATA, &before), 0);
  const rlimit lowered{std::min<rlim_t>(before.rlim_cur, 2'000'000'000), before.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_DATA, &lowered), 0);
  const std::string message = layers_refusal(2, {{"Cells", "3000"}, {"Layers", "a: 1: 2000"}});
  setrlimit(RLIMIT_DATA, &before);
  EXPECT_TRUE(mentions(message, {"6000000 cells", "memory"}));
}

} // namespace
} // namespace tertium::mesh_tests
