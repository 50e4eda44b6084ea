#pragma once

#include "base/parameters/parameter_file.h"
#include "test_support.h"

namespace tertium::base_tests {

using dealii::ParameterHandler;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
namespace Patterns = dealii::Patterns;

/// A reader with one key of each kind.
struct SampleKeys : Plugin {
  void declare_parameters(ParameterHandler &prm) override {
    add_optional(prm, "Bulk modulus", modulus, "Resists a change of volume.", positive());
    prm.add_parameter("Ratio", ratio, "", Patterns::Double(-1, 0.5));
    prm.add_parameter("Degree", degree, "", Patterns::Integer(1, 2));
    prm.add_parameter("Steps", steps);
    prm.add_parameter("Serendipity", serendipity);
    prm.add_parameter("Rule", rule, "", Patterns::Selection("gauss|Gauss Lobatto"));
    prm.add_parameter("Point", point, "", Patterns::List(Patterns::Double(0), 0, 3));
    prm.add_parameter("Regions", regions);
    prm.add_parameter("File", file, "", Patterns::FileName());
    prm.add_parameter("Libraries", libraries, "", file_list());
    add_expression(prm, "Load", load, {"x", "t"}, "");
  }

  std::optional<double> modulus;
  double ratio = 0.25;
  int degree = 1;
  unsigned int steps = 1;
  bool serendipity = false;
  std::string rule = "gauss", regions, file, libraries;
  std::vector<double> point;
  Expression load;
};

/// Reads SampleKeys at the top level, in `Mesh`, and in each `Solid` and `Third medium`.
struct SampleCase {
  explicit SampleCase(const ParameterFile &file) {
    const Section root = file.root();
    root.allow_subsections({"Mesh"}, {"Solid", "Third medium"});
    root.read({&top});
    root.subsection("Mesh").read({&mesh});
    for (const char *kind : {"Solid", "Third medium"})
      for (const Section &section : root.named_subsections(kind))
        section.read({&named[section.name()]});
    saved = file.saved_text();
  }
  explicit SampleCase(const std::string &text) : SampleCase(ParameterFile(text, "case.prm")) {}

  SampleKeys top, mesh;
  std::map<std::string, SampleKeys> named;
  std::string saved;
};

inline std::string error_in(const std::string &text) {
  return message_of([&] { SampleCase{text}; });
}

} // namespace tertium::base_tests
