#include "simulation/terminal/forecast.h"

#include <gtest/gtest.h>

#include <cmath>

namespace tertium::simulation_tests {
namespace {

TEST(Forecast, CountsDownAtAnEvenPace) {
  Forecast forecast({5, 0, 0}, 10);
  for (unsigned int state = 1; state <= 4; ++state)
    forecast.reach({5 + 20.0 * state, 1.0 * state, 5 * state});
  EXPECT_FALSE(forecast.is_guess());
  EXPECT_DOUBLE_EQ(forecast.share_done(), 0.4);
  EXPECT_DOUBLE_EQ(forecast.seconds_left(85, 20), 120);
  EXPECT_DOUBLE_EQ(forecast.seconds_left(95, 22), 110);
}

TEST(Forecast, ForgetsADearStart) {
  Forecast forecast({0, 0, 0}, 100);
  for (unsigned int state = 1; state <= 50; ++state)
    forecast.reach({38 + 2.0 * state, 1.0 * state, 0});
  EXPECT_DOUBLE_EQ(forecast.seconds_left(138, 0), 100);
}

TEST(Forecast, RisesWhileASubstepIsOverdue) {
  Forecast forecast({0, 0, 0}, 4);
  forecast.reach({10, 1, 0});
  EXPECT_GT(forecast.seconds_left(100, 0), 3 * forecast.seconds_left(19, 0));
}

TEST(Forecast, OfAResumedRunCountsOnlyItsOwnWork) {
  Forecast forecast({0, 90, 700}, 100);
  forecast.reach({10, 91, 705});
  EXPECT_DOUBLE_EQ(forecast.seconds_left(10, 705), 90);
}

TEST(Forecast, GuessesFromTheTimeOfAnIteration) {
  const Forecast forecast({0, 0, 0}, 1);
  EXPECT_TRUE(forecast.is_guess());
  EXPECT_DOUBLE_EQ(forecast.seconds_left(20, 2), 2 * forecast.seconds_left(10, 2));
  EXPECT_GT(forecast.seconds_left(500, 500), 0);
}

TEST(Forecast, IsNotMisledByTinyFirstSubsteps) {
  Forecast forecast({0, 0, 0}, 4);
  for (unsigned int substep = 1; substep <= 20; ++substep)
    forecast.reach({1.0 * substep, std::ldexp(1e-9, static_cast<int>(substep)), 3 * substep});
  EXPECT_TRUE(forecast.is_guess());
  EXPECT_LT(forecast.seconds_left(20, 60), 100);
}

TEST(Forecast, SpeaksInRoundUnits) {
  EXPECT_EQ(duration_text(41.2), "41 s");
  EXPECT_EQ(duration_text(200), "3 min");
  EXPECT_EQ(duration_text(7195), "2 h 0 min");
}

} // namespace
} // namespace tertium::simulation_tests
