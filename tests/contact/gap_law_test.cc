#include "contact/gap/gap_law.h"

#include "check/solved_stack.h"

#include <gmock/gmock.h>

namespace tertium::contact_tests {
namespace {

struct GapLawTest : testing::Test {
  static constexpr double gamma = 1e-9, range = 0.2, augmentation = 0.05;

  /// The paper's law, in a layer that is only squeezed.
  static double pressure_at(double gap) {
    const double stretch = gap / range;
    return gamma * (2 * (std::pow(stretch, -5.0 / 3) - std::cbrt(stretch)) / 3 -
                    std::log(stretch) / stretch);
  }

  const check_tests::SolvedStack stack;
  const Material &medium = stack.problem->system.media.begin()->second->domain.material;
  const GapLaw law{medium, gamma / medium.moduli.shear, range, medium.reference_temperature};
};

TEST_F(GapLawTest, HasThePressureOfTheMediumAndNoneInAWideGap) {
  for (const double gap : {1e-7, 1e-3, 0.1}) {
    const GapLaw::Line line = law.tangent_at(gap);
    EXPECT_NEAR(line.pressure / pressure_at(gap), 1, 1e-10);
    EXPECT_NEAR(line.pressure_at(1.0001 * gap) / pressure_at(1.0001 * gap), 1, 1e-6);
  }
  EXPECT_EQ(law.tangent_at(1.5 * range).pressure, 0);
}

TEST_F(GapLawTest, ProjectsAnOverlapAndATensionOntoItsCurve) {
  for (const auto &[gap, pressure] : {std::pair(-0.01, 0.0), std::pair(1e-6, -1e-3)}) {
    const GapLaw::Line line = law.line_for(gap, pressure, augmentation);
    EXPECT_NEAR(line.pressure / pressure_at(line.gap), 1, 1e-10);
    EXPECT_NEAR((line.pressure - augmentation * line.gap) / (pressure - augmentation * gap), 1,
                1e-4);
  }
}

TEST_F(GapLawTest, LeadsToTheBalanceWithASoftOrAStiffSpringInAFewSteps) {
  constexpr double free_gap = -0.01; // where the spring would rest
  for (const double spring : {1e-4, 1.0, 1e3}) {
    double gap = free_gap, pressure = 0;
    for (unsigned int step = 0; step < 8; ++step) {
      const GapLaw::Line line = law.line_for(gap, pressure, augmentation);
      gap = free_gap + line.pressure_at(free_gap) / (spring + line.stiffness);
      pressure = spring * (gap - free_gap);
    }
    EXPECT_NEAR(pressure_at(gap) / pressure, 1, 1e-6) << spring;
  }
}

} // namespace
} // namespace tertium::contact_tests
