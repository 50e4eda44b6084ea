#include "check/solved_stack.h"

namespace tertium::check_tests {
namespace {

class ParallelLedger : public testing::Test {
protected:
  ParallelLedger() { stack.solve(); }

  Balance balance_with_middle_changed(unsigned int component,
                                      const std::function<double(const Point3 &)> &change) {
    ContactSystem &system = stack.problem->system;
    const Vector x = stack.with_middle_changed(stack.solution(), component, change);
    EXPECT_TRUE(system.linearize(x, {}));
    return Ledger(system, stack.problem->solids, x)
        .balance(system.resultants(x, system.residual().value));
  }

  SolvedStack stack;
};

TEST_F(ParallelLedger, FindsASolutionInBalance) {
  EXPECT_LT(balance_with_middle_changed(1, [](const Point3 &) { return 0; }).worst(), 1e-6);
}

// The supports' forces stay as they are, so only the bodies' own balances show these.
TEST_F(ParallelLedger, CatchesABodyThatIsOutOfPlace) {
  const Balance balance = balance_with_middle_changed(1, [](const Point3 &) { return 1e-6; });
  EXPECT_GT(balance.forces.share, 1e-3);
  EXPECT_EQ(balance.forces.body, SolvedStack::middle);
}

TEST_F(ParallelLedger, CatchesABodyThatIsTilted) {
  const Balance balance =
      balance_with_middle_changed(1, [](const Point3 &point) { return 3e-6 * (point[0] - 0.5); });
  EXPECT_GT(balance.moments.share, 1e-3);
  EXPECT_LT(balance.forces.share, balance.moments.share / 10);
}

TEST_F(ParallelLedger, CatchesABodyThatIsTooWarm) {
  const Balance balance = balance_with_middle_changed(2, [](const Point3 &) { return 1e-3; });
  EXPECT_GT(balance.heat.share, 1e-3);
  EXPECT_EQ(balance.heat.body, SolvedStack::middle);
  EXPECT_LT(balance.forces.share, 1e-6);
}

} // namespace
} // namespace tertium::check_tests
