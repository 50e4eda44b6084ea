#include <tertium/base/expression.h>

#include "parameter_support.h"

#include <cmath>

namespace tertium::base_tests {

TEST(Expression, Evaluates) {
  const std::pair<const char *, double> cases[] = {{"-0.4 * t", -1.2},
                                                   {"\u22120.4\u00A0* T", -1.2},
                                                   {"-x^2 + 1E+1 + .5", 6.5},
                                                   {"SIN (Pi / 6) + cos(pi)", -0.5},
                                                   {"log(exp(x)) + log10(1000)", 5},
                                                   {"pow(x, t) + ceil(0.2) + floor(-0.2)", 8},
                                                   {"erf(x) + erfc(x)", 1},
                                                   {"min(x, t, 7) * max(x, t)", 6},
                                                   {"if(x <= 2 & t != 3, 10, 20)", 20},
                                                   {"if(x > 2 | t == 3, 10, 20)", 10},
                                                   {"x >= 2 && t < 1 || x == 2 ? 4 : 5", 4},
                                                   {"int(2.6) * cot(x) * tan(x)", 3}};
  for (const auto &[text, value] : cases)
    EXPECT_NEAR(Expression(text, {"x", "t"})({2, 3}), value, 1e-14) << text;
}

TEST(Expression, CopiesOutliveTheOriginal) {
  Expression copy;
  EXPECT_FALSE(copy);
  EXPECT_EQ(copy({1, 2}), 0);
  {
    const Expression original("2 * T", {"x", "t"});
    copy = original;
  }
  EXPECT_EQ(copy({1, 2}), 4);
  EXPECT_EQ(copy({1, 5}), 10);
  EXPECT_TRUE(copy.depends_on("t"));
  EXPECT_FALSE(copy.depends_on("x"));
  EXPECT_THROW(copy({1}), std::logic_error);
}

TEST(Expression, KeepsVariablesApartThatDifferInCase) {
  EXPECT_EQ(Expression("T - t", {"t", "T"})({1, 300}), 299);
}

TEST(Expression, MayBeSingularAtTheOrigin) {
  EXPECT_EQ(Expression("1 / x", {"x"})({4}), 0.25);
}

TEST(Expression, SaysWhatIsWrong) {
  const std::pair<std::string, const char *> cases[] = {
      {"-0,4*t", "decimals with a point"},
      {"(1,5)*t", "decimals with a point"},
      {"sin(0,5)", "decimals with a point"},
      {"x = 2", "'=='"},
      {"if(x = 2, 1, 0)", "'=='"},
      {"sqr(x)", "Did you mean 'sqrt'?"},
      {"y", "Valid here: x, t, pi, abs"},
      {"rand()", "'rand' is unknown"},
      {"rnd()", "'rnd' is unknown"},
      {"0.4 mm", "no units"},
      {"2t", "'*'"},
      {"x**2", "a^b"},
      {"sin x", "parentheses"},
      {"pow(x)", "too few"},
      {"(x", "closing parenthesis"},
      {"x +", "should follow"},
      {"1/0", "not a finite number"},
      {"sqrt(-1)", "not a finite number"},
      {"1e999 * t", "not a finite number"},
      {"1.2.3", "not a finite number"},
      {"\"a\"", "out of place"},
      {std::string(30000, '(') + 'x', "too long"}};
  for (const auto &[text, hint] : cases)
    EXPECT_THAT(message_of<std::invalid_argument>([&text = text] {
                  Expression(text, {"x", "t"});
                }),
                HasSubstr(hint))
        << text.substr(0, 40);
}

} // namespace tertium::base_tests
