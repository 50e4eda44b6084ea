#include "base/text.h"

#include "parameter_support.h"

namespace tertium::base_tests {

TEST(ParameterValues, ReachTheirMembers) {
  const SampleCase read("set Ratio = \u22120.123456789012345\nset Steps = +7\nset Load = x * t\n"
                        "set Degree =\nset Libraries = /a.so, \"/b, c.so\"\nset File = \"/d e\"");
  EXPECT_EQ(read.top.ratio, -0.123456789012345);
  EXPECT_EQ(read.top.steps, 7U);
  EXPECT_EQ(read.top.load({2, 3}), 6);
  EXPECT_EQ(read.top.degree, 1);
  EXPECT_THAT(split_list(read.top.libraries), ElementsAre("/a.so", "/b, c.so"));
  EXPECT_EQ(read.top.file, "/d e");
  EXPECT_FALSE(read.top.modulus);
  EXPECT_FALSE(read.mesh.load);
  EXPECT_EQ(read.mesh.file, "");
}

TEST(ParameterValues, AreRejectedInPlainWords) {
  const std::tuple<std::string, const char *, const char *> cases[] = {
      {"Bulk modulus = -20", "'-20' is out of range", "a number greater than 0."},
      {"Bulk modulus = 0", "out of range", "a number greater than 0."},
      {"Bulk modulus = 2,5", "decimals with a point", "a number"},
      {"Bulk modulus = 210 GPa", "'GPa' after the number", "units"},
      {"Bulk modulus = 1 000", "not a single number", "a number"},
      {"Bulk modulus = nan", "not a finite number", "a number"},
      {"Bulk modulus = -inf", "not a finite number", "a number"},
      {"Bulk modulus = 1e999", "not a finite number", "a number"},
      {"Bulk modulus = 0x10", "not a number", "a number"},
      {"Ratio = 0.7", "out of range", "a number from -1 to 0.5."},
      {"Degree = 3", "out of range", "a whole number from 1 to 2."},
      {"Degree = 1.5", "not written as a whole number", "from 1 to 2"},
      {"Steps = -1", "out of range", "a whole number of at least 0."},
      {"Steps = 99999999999", "out of range", "a whole number"},
      {"Serendipity = yes", "'yes' is unknown", "one of: true, false."},
      {"Rule = gaus", "Did you mean 'gauss'?", "one of: gauss, Gauss Lobatto."},
      {"Point = 1,5, 0,25", "decimals with a point", "0 to 3 values"},
      {"Point = 1, 2, 3, 4", "too many values", "0 to 3 values"},
      {"Point = 1; 2", "not a single number", "separated by commas"},
      {"Point = 1,, 2", "'' is not a number", "separated by commas"},
      {"Point = 1, -2", "out of range", "each a number of at least 0."},
      {"Load = -0,4*t", "'-0,4*t' for 'Load'", "decimals with a point"}};
  for (const auto &[line, cause, advice] : cases)
    EXPECT_THAT(error_in("\nset " + line), AllOf(StartsWith("case.prm:2: "), HasSubstr(cause),
                                                 HasSubstr(advice), Not(HasSubstr("["))));
}

TEST(ParameterValues, AreDescribedInTheOrderOfDeclaration) {
  SampleKeys reader;
  const std::vector<KeyDescription> keys = describe_keys(reader);
  ASSERT_EQ(keys.size(), 11U);
  EXPECT_EQ(keys[0].key, "Bulk modulus");
  EXPECT_EQ(keys[0].default_value, "");
  EXPECT_EQ(keys[0].valid_values, "a number greater than 0");
  EXPECT_EQ(keys[0].documentation, "Resists a change of volume.");
  EXPECT_EQ(keys[1].default_value, "0.25");
  EXPECT_EQ(keys[10].valid_values, "a formula in x, t");

  Plugin without_keys;
  EXPECT_TRUE(describe_keys(without_keys).empty());
}

TEST(ParameterValues, OtherPatternsWork) {
  struct : Plugin {
    void declare_parameters(ParameterHandler &prm) override {
      prm.add_parameter("Weights", weights);
      prm.add_parameter("Points", points);
      prm.add_parameter("Fields", fields, "", Patterns::MultipleSelection("u|theta"));
    }
    std::map<std::string, double> weights;
    std::vector<std::vector<double>> points;
    std::string fields;
  } reader;
  ParameterFile("set Weights = a: 1, b: 2\nset Points = 1, 2; 3\nset Fields = THETA,u", "case.prm")
      .root()
      .read({&reader});
  EXPECT_EQ(reader.weights.at("b"), 2);
  EXPECT_THAT(reader.points, ElementsAre(ElementsAre(1, 2), ElementsAre(3)));
  EXPECT_EQ(reader.fields, "theta, u");
  EXPECT_THAT(message_of([&] { ParameterFile("set Weights = a", "a").root().read({&reader}); }),
              HasSubstr("'name: value' pairs"));
}

} // namespace tertium::base_tests
