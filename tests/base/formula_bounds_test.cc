#include "base/formulas/formula_bounds.h"

#include <gmock/gmock.h>

#include <random>

namespace tertium {
namespace {

FormulaBounds::Enclosure enclosure_of(const std::string &text, const Interval &x) {
  return bounds_of(Expression(text, {"x"})).over({x, 0.0, 0.0, 0.0});
}

class BoundedFormula : public testing::TestWithParam<const char *> {};

// The values are muparser's, so this also shows that both parsers read the formula alike.
TEST_P(BoundedFormula, HoldsEveryValueAndShrinksToAPoint) {
  const Expression formula(GetParam(), {"x", "t"});
  std::mt19937 dice(1);
  std::uniform_real_distribution<double> share;
  for (unsigned int trial = 0; trial < 200; ++trial) {
    const auto interval = [&] {
      const double start = 6 * share(dice) - 3;
      return Interval(start, start + 4 * std::pow(share(dice), 4));
    };
    const FormulaBounds::Box box{interval(), interval(), 0.0, 0.0};
    const Interval range = bounds_of(formula).over(box).range;
    for (unsigned int sample = 0; sample < 10; ++sample) {
      const double x = box[0].lower() + share(dice) * width(box[0]);
      const double t = box[1].lower() + share(dice) * width(box[1]);
      const double value = formula({x, t});
      if (!std::isfinite(value))
        continue;
      const double roundoff = 1e-10 * (1 + std::abs(value));
      ASSERT_TRUE(in(value, widen(range, roundoff))) << x << ", " << t;
      ASSERT_LE(norm(bounds_of(formula).over({x, t, 0.0, 0.0}).range - value), roundoff)
          << x << ", " << t;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(
    All, BoundedFormula,
    testing::Values("-x^2 + 2^-t - x/t/3", "2^x^2 - -t * 1.5e-1", "x^3 - t^-2 + abs(x)^0.5",
                    "x < t ? (t >= 1 ? 3 : x) : -t", "if(x > 0 && t <= 1 || x != t + 1, x, t)",
                    "if(x, 1, t)", "sin(3*x) * cos(pi*t) + tan(x)", "cot(x) + sec(t) + csc(x)",
                    "asin(x/8) + acos(t/8) + atan(x) + atan2(x, t)", "sinh(x) - cosh(t) * tanh(x)",
                    "asinh(x) + acosh(5 + t) + atanh(x/8)", "exp(-x^2) + erf(t) - erfc(x)",
                    "sqrt(x + 3) + ln(4 + t) + log(4 + x) + log2(4 + t) + log10(4 + x)",
                    "t - floor(t) + ceil(x) + int(x) + rint(t) + sign(x)",
                    "min(x, t, 1) * max(x, -t) + sum(x, t, 1) - avg(x, t)", "pow(abs(x), t)",
                    "table(x, -1: 2, 0: -1, 0: 3, 2: 0) * t"));

TEST(FormulaBounds, SeeWhatSamplesWouldMiss) {
  const FormulaBounds::Enclosure pulse = enclosure_of("7 * (abs(x - 0.3) < 1e-9)", {0, 1});
  EXPECT_EQ(pulse.roughness, 7);
  EXPECT_TRUE(pulse.jumps);
  EXPECT_NEAR(enclosure_of("exp(-((x - 0.3) / 1e-6)^2)", {0, 1}).roughness, 1, 1e-12);
  EXPECT_EQ(enclosure_of("7 * (abs(x - 0.3) < 1e-9)", {0.4, 1}).roughness, 0);
}

TEST(FormulaBounds, KnowAPolynomial) {
  const FormulaBounds::Enclosure cubic = enclosure_of("(1 + x)^2 * x / 3", {0, 1});
  EXPECT_EQ(cubic.roughness, 0);
  EXPECT_EQ(cubic.degree, 3);
}

} // namespace
} // namespace tertium
