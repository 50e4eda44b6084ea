#include "base/text.h"
#include "sample_meshes.h"

#include <boost/algorithm/string/join.hpp>

namespace tertium::mesh_tests {
namespace {

/// Writes a STEP file of tetrahedra and triangles. Members return the reference to an entity.
class StepSample {
public:
  StepSample() {
    const std::string length = add("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))");
    const std::string angle = add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))");
    space = add("(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT((%s,%s)) "
                "REPRESENTATION_CONTEXT('',''))",
                length, angle);
    application = add("APPLICATION_CONTEXT('')");
  }

  /// Its volume is @p height.
  std::string solid(const std::string &name, double x, double height) {
    return add("FACETED_BREP('%s',%s)", name, add("CLOSED_SHELL('',(%s))", faces(x, height, 4)));
  }

  /// A solid that lacks a face.
  std::string leaking_solid(const std::string &name, double x) {
    return add("FACETED_BREP('%s',%s)", name, add("CLOSED_SHELL('',(%s))", faces(x, 1, 3)));
  }

  std::string sheet(const std::string &name, double x) {
    return add("SHELL_BASED_SURFACE_MODEL('%s',(%s))", name,
               add("OPEN_SHELL('',(%s))", faces(x, 1, 1)));
  }

  void part(const std::string &name, const std::vector<std::string> &bodies) {
    const std::string product =
        add("PRODUCT('%1%','%1%','',(%2%))", name, add("PRODUCT_CONTEXT('',%s,'')", application));
    const std::string version = add("PRODUCT_DEFINITION_FORMATION('','',%s)", product);
    const std::string definition = add("PRODUCT_DEFINITION('','',%s,%s)", version,
                                       add("PRODUCT_DEFINITION_CONTEXT('',%s,'')", application));
    const std::string shape = add("PRODUCT_DEFINITION_SHAPE('','',%s)", definition);
    add("SHAPE_DEFINITION_REPRESENTATION(%s,%s)", shape,
        add("SHAPE_REPRESENTATION('',(%s),%s)", boost::join(bodies, ","), space));
  }

  Mesh read(MeshFileFacts *facts = nullptr) const {
    const std::string text =
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
        "FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\n"
        "DATA;\n" +
        entities + "ENDSEC;\nEND-ISO-10303-21;\n";
    return read_mesh_file(ScratchFolder().write("a.step", text), {}, 10, facts);
  }

private:
  template <typename... Values>
  std::string add(const char *pattern, const Values &...values) {
    std::string reference = '#' + std::to_string(++count);
    entities += reference + " = " + formatted(pattern, values...) + ";\n";
    return reference;
  }

  std::string triple(const char *type, const Coordinates &xyz) {
    return add("%s('',(%f,%f,%f))", type, xyz[0], xyz[1], xyz[2]);
  }

  /// The first @p n_faces of a tetrahedron.
  std::string faces(double x, double height, unsigned int n_faces) {
    std::vector<std::string> corners, made;
    for (const Coordinates &corner :
         {Coordinates{x, 0, 0}, {x + 2, 0, 0}, {x, 3, 0}, {x, 0, height}})
      corners.push_back(triple("CARTESIAN_POINT", corner));
    const std::array<LocalNodes, 4> loops{{{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}}};
    const std::array<Coordinates, 4> normals{
        {{0, 0, -1}, {0, -1, 0}, {-1, 0, 0}, {3 * height, 2 * height, 6}}};
    for (unsigned int f = 0; f < n_faces; ++f) {
      const std::string &first = corners[loops[f][0]];
      const std::string loop =
          add("POLY_LOOP('',(%s,%s,%s))", first, corners[loops[f][1]], corners[loops[f][2]]);
      const std::string bound = add("FACE_OUTER_BOUND('',%s,.T.)", loop);
      const std::string axes =
          add("AXIS2_PLACEMENT_3D('',%s,%s,$)", first, triple("DIRECTION", normals[f]));
      made.push_back(add("FACE_SURFACE('',(%s),%s,.T.)", bound, add("PLANE('',%s)", axes)));
    }
    return boost::join(made, ",");
  }

  unsigned int count = 0;
  std::string entities, space, application;
};

double volume_called(const Mesh &mesh, const std::string &name) {
  return region_measure(mesh, name + " (");
}

TEST(StepFile, KeepsTheNamesOfPartsAndOfTheirBodies) {
  StepSample sample;
  sample.part("Bolt 1/4 in", {sample.solid("", 0, 1)});
  sample.part("Clamp", {sample.solid("jaw A/B", 3, 2), sample.solid("\\X2\\00D6\\X0\\se", 6, 3),
                        sample.solid("Bob''s pad; #2", 9, 4)});
  MeshFileFacts facts;
  const Mesh mesh = sample.read(&facts);
  EXPECT_NEAR(volume_called(mesh, "Bolt 1/4 in"), 1, 1e-9);
  EXPECT_NEAR(volume_called(mesh, "jaw A/B"), 2, 1e-9);
  EXPECT_NEAR(volume_called(mesh, "Öse"), 3, 1e-9);
  EXPECT_NEAR(volume_called(mesh, "Bob's pad; #2"), 4, 1e-9);
  EXPECT_NEAR(volume_called(mesh, "Clamp"), 9, 1e-9);
  EXPECT_THAT(facts.notices, testing::IsEmpty());
}

TEST(StepFile, NamesTheOnlyBodyOfAPartWithoutAName) {
  StepSample sample;
  sample.part("", {sample.solid("pin", 0, 2)});
  EXPECT_NEAR(volume_called(sample.read(), "pin"), 2, 1e-9);
}

TEST(StepFile, NotesSheetsBesideSolids) {
  StepSample sample;
  sample.part("Seal", {sample.solid("ring", 0, 2), sample.sheet("foil", 3)});
  MeshFileFacts facts;
  EXPECT_NEAR(total_measure(sample.read(&facts)), 2, 1e-9);
  ASSERT_EQ(facts.notices.size(), 1U);
  EXPECT_TRUE(mentions(facts.notices[0], {"'foil' at", "a.step:", "only surfaces"}));
}

TEST(StepFile, NotesASolidThatIsNotClosed) {
  StepSample sample;
  sample.part("Base", {sample.solid("", 0, 2)});
  sample.part("Cup", {sample.leaking_solid("", 3)});
  MeshFileFacts facts;
  EXPECT_NEAR(total_measure(sample.read(&facts)), 2, 1e-9);
  ASSERT_EQ(facts.notices.size(), 1U);
  EXPECT_TRUE(mentions(facts.notices[0], {"only surfaces"}));
}

} // namespace
} // namespace tertium::mesh_tests
