#include "check/solved_stack.h"

#include <gmock/gmock.h>

namespace tertium::contact_tests {
namespace {

TEST(ParallelMediumError, IsTheShareOfTheTravelThatTheGapsKeep) {
  // Without the medium the lid would sink by the two gaps and by 1% of three blocks.
  for (const std::string stiffness : {"0.01", "0.1"}) {
    check_tests::SolvedStack stack({"Third medium air/Stiffness=" + stiffness});
    stack.solve();
    const StateReport report = stack.report();
    const double gaps = 2 * report.surfaces[0].totals.min_gap;
    const MediumError error = stack.driver->assessment().media[report.surfaces[0].medium];
    EXPECT_TRUE(error.is_touching);
    EXPECT_NEAR(error.from_stiffness / (gaps / 0.03), 1, 0.25);
  }
}

} // namespace
} // namespace tertium::contact_tests
