#include <tertium/base/plugin.h>

#include "parameter_support.h"

namespace tertium::base_tests {
namespace {

struct Shape : Plugin {
  virtual double area() const = 0;
};

struct UnitSquare : Shape {
  double area() const override { return 1; }
};

struct FlatStrip : Shape {
  void declare_parameters(ParameterHandler &prm) override { prm.add_parameter("Length", length); }
  double area() const override { return length; }
  double length = 2;
};

TERTIUM_REGISTER(Shape, UnitSquare, "square", "A unit square.");
TERTIUM_REGISTER(Shape, FlatStrip, "flat strip", "A strip of unit width.");

double selected_area(const ParameterFile &file) {
  const auto shape = file.root().select<Shape>("Model", "square");
  file.root().read({shape.get()});
  return shape->area();
}

} // namespace

TEST(Plugin, IsSelectedByNameAndSaved) {
  const ParameterFile strip("set length = 3\nset MODEL = Flat  Strip", "case.prm");
  EXPECT_EQ(selected_area(strip), 3);
  EXPECT_EQ(strip.saved_text(), "set Model  = flat strip\nset Length = 3\n");

  const ParameterFile fallback("set Model =", "case.prm");
  EXPECT_EQ(selected_area(fallback), 1);
  EXPECT_EQ(fallback.saved_text(), "set Model = square\n");
}

TEST(Plugin, WrongNamesAndKeysAreExplained) {
  const auto error = [](const std::string &text) {
    return message_of([&] { selected_area(ParameterFile(text, "case.prm")); });
  };
  EXPECT_THAT(error("set Model = sqare"),
              AllOf(StartsWith("case.prm:1: "),
                    HasSubstr("Did you mean 'square'? Valid here: flat strip, square.")));
  EXPECT_THAT(error("set Length = 3"), HasSubstr("with Model = square"));
}

TEST(Plugin, ALibraryThatCannotBeLoadedIsAnInputError) {
  const ScratchFolder folder;
  const auto file = folder.write("plugin.so", "not a library");
  EXPECT_THAT(message_of([&] {
                load_plugin_library(file, {"case.prm", 4});
              }),
              AllOf(StartsWith("case.prm:4: "), HasSubstr(file.string())));
}

// In a process of its own, because the clash would be reported to every later test.
TEST(PluginDeathTest, ANameThatIsTakenIsReported) {
  const auto register_twice = [] {
    check_plugin_names({"case.prm"});
    register_plugin(typeid(Shape), "Square", {});
    std::cerr << message_of([] { check_plugin_names({"case.prm"}); });
    std::_Exit(0);
  };
  EXPECT_EXIT(register_twice(), testing::ExitedWithCode(0), "case.prm: Two plugins .* 'Square'");
}

} // namespace tertium::base_tests
