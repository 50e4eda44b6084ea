#include "solver/stepping/step_control.h"

#include <gmock/gmock.h>

#include <numeric>

namespace tertium::step_control_tests {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;

/// One temperature, which starts at 1.
struct Steps {
  explicit Steps(StepSettings given, WaveTimes waves = {})
      : settings(std::move(given)), control(settings, history, waves) {
    layout.partition = std::make_shared<dealii::Utilities::MPI::Partitioner>(
        dealii::complete_index_set(1), dealii::IndexSet(1), MPI_COMM_SELF);
    layout.fields[temperature_field] = {0, 1};
    layout.prescribed = {false};
    for (Vector &state : history.states) {
      state.reinit(layout.partition);
      state = 1;
    }
  }

  /// The substeps up to @p end, where those that are longer than @p longest fail.
  std::vector<Instant> up_to(double end, double longest = 1) {
    std::vector<Instant> taken;
    while (history.time < end)
      if (const Instant instant = control.next(end); instant.step > longest) {
        control.cut_after_failure();
      } else {
        control.commit(instant, history.states[0], {});
        taken.push_back(instant);
      }
    return taken;
  }

  const StepSettings settings;
  SystemLayout layout;
  SolutionHistory history;
  StepControl control;
};

std::vector<double> all(double Instant::*member, const std::vector<Instant> &instants) {
  std::vector<double> values(instants.size());
  std::transform(instants.begin(), instants.end(), values.begin(), std::mem_fn(member));
  return values;
}

TEST(StepControl, QuartersAFailedSubstepAndLandsOnTheEnd) {
  Steps steps({});
  const std::vector<Instant> taken = steps.up_to(1, 0.3);
  EXPECT_EQ(taken.front().time, 0.25);
  EXPECT_EQ(taken.back().time, 1);
  EXPECT_EQ(taken.size(), steps.history.substeps);
  EXPECT_GT(steps.history.cutbacks, 0U);
}

StepSettings with_inertia() {
  StepSettings settings;
  settings.has_inertia = true;
  return settings;
}

TEST(StepControl, EndsEachReportedStepWithAClosingSubstep) {
  Steps steps(with_inertia(), {1e-4, 1});
  const std::vector<Instant> taken = steps.up_to(1, 0.1);
  EXPECT_EQ(taken.front().motion.stage, MotionFormula::opening);
  EXPECT_LE(taken.front().step, 1e-4);
  EXPECT_EQ(taken.back().motion.stage, MotionFormula::closing);
  const std::vector<double> lengths = all(&Instant::step, taken);
  EXPECT_NEAR(std::accumulate(lengths.begin(), lengths.end(), 0.0), 1, 1e-12);
}

TEST(StepControl, StopsShortOfAnImpactAndThenFollowsTheWaves) {
  Steps steps(with_inertia(), {1e-4, 1});
  steps.up_to(0.5);
  Instant instant;
  while (steps.history.time < 0.6 && steps.history.substeps < 40) {
    steps.control.expect_impact(0.6 - steps.history.time);
    instant = steps.control.next(1);
    steps.control.commit(instant, steps.history.states[0], {});
  }
  EXPECT_GE(instant.time, 0.6);
  EXPECT_LE(instant.step, 1e-4);
}

TEST(StepControl, GivesUpAtAThousandthOfTheStepAndKeepsItsState) {
  Steps steps({});
  for (steps.control.next(1); steps.control.can_be_shortened(); steps.control.next(1))
    steps.control.cut_after_failure();
  EXPECT_EQ(steps.control.describe_standstill(),
            "No convergence beyond t = 0, even in steps of 0.00098.");
  EXPECT_EQ(steps.history.substeps, 0U);
}

TEST(StepControl, BringsInitialLoadsOnOverTheFirstReportedStep) {
  StepSettings settings;
  settings.steps = 2;
  settings.max_step = 0.125;
  Steps steps(settings);
  EXPECT_THAT(all(&Instant::shortfall, steps.up_to(0.5)), ElementsAre(0.75, 0.5, 0.25, 0));
  EXPECT_THAT(all(&Instant::shortfall, steps.up_to(1)), ElementsAre(0, 0, 0, 0));
}

TEST(StepControl, PassesOverNoStop) {
  StepSettings settings;
  settings.stops = {0.3, 0.31};
  EXPECT_THAT(all(&Instant::time, Steps(settings).up_to(1)), ElementsAre(0.3, 0.31, 1));
}

TEST(StepControl, ShortensASubstepWithTheRootOfItsErrorInTheHistory) {
  StepSettings settings;
  settings.has_history = true;
  Steps steps(settings);
  const double first = steps.control.next(1).step;
  EXPECT_TRUE(steps.control.is_short_enough({0, settings.history_tolerance}));
  const SubstepError fourfold{0, 4 * settings.history_tolerance};
  EXPECT_FALSE(steps.control.is_short_enough(fourfold));
  steps.control.refine(fourfold);
  EXPECT_THAT(steps.control.next(1).step, DoubleNear(0.8 * first / 2, 1e-3));
}

/// The error at t = 1 of dθ/dt = −θ, and the number of substeps.
std::pair<double, double> cool_down(std::optional<double> max_step, double tolerance) {
  StepSettings settings;
  settings.transient = true;
  settings.max_step = max_step;
  settings.time_tolerance = tolerance;
  Steps steps(settings);
  while (steps.history.time < 1) {
    const Instant instant = steps.control.next(1);
    Vector solution = *instant.rate_origin;
    solution *= instant.rate_factor / (instant.rate_factor + 1);
    const SubstepError error{steps.control.time_error(steps.layout, solution)};
    if (steps.control.is_short_enough(error))
      steps.control.commit(instant, solution, error);
    else
      steps.control.refine(error);
  }
  return {std::abs(steps.history.states[0][0] - std::exp(-1.0)), steps.history.substeps};
}

TEST(StepControl, IsOfSecondOrderInTime) {
  EXPECT_NEAR(cool_down(0.02, 0).first / cool_down(0.01, 0).first, 4, 0.2);
}

TEST(StepControl, KeepsTheErrorOfEachSubstepNearItsTolerance) {
  for (const double tolerance : {1e-4, 1e-6}) {
    const auto [error, substeps] = cool_down(std::nullopt, tolerance);
    EXPECT_LT(error, substeps * tolerance);
    EXPECT_GT(error, substeps * tolerance / 30);
  }
}

} // namespace
} // namespace tertium::step_control_tests
