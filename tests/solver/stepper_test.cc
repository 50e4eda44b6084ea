#include "solver/model_problem.h"
#include "test_support.h"

namespace tertium::solver_tests {
namespace {

struct SteppedProblem {
  SteppedProblem(ModelProblem &problem, const StepperSettings &settings)
      : settings(settings), solver(problem, LinearMethod::direct, 1e9, problem.progress),
        stepper(problem, solver, problem, this->settings, problem.progress, history) {
    history.states.fill(problem.initial_state());
  }

  double advance_to(double end) {
    while (history.time != end)
      stepper.advance(end);
    return history.states[0][0];
  }

  StepperSettings settings;
  LinearSolver solver;
  SolutionHistory history;
  Stepper stepper;
};

/// x = t, which fails in any substep longer than @p longest.
void make_brittle(ModelProblem &problem, double longest) {
  problem.forces = [&problem, longest](const Values &x) {
    return Values{problem.instant.step > longest ? NAN : x[0] - problem.instant.time};
  };
}

TEST(Stepper, QuartersAFailedSubstepAndCommitsOnlyTheOthers) {
  ModelProblem problem({0});
  make_brittle(problem, 0.3);
  SteppedProblem run(problem, {});
  EXPECT_NEAR(run.advance_to(1), 1, 1e-9);
  EXPECT_EQ(problem.committed_times.front(), 0.25);
  EXPECT_EQ(problem.committed_times.size(), run.history.substeps);
  EXPECT_GT(run.history.cutbacks, 0U);
  Values steps(problem.committed_times.size());
  std::adjacent_difference(problem.committed_times.begin(), problem.committed_times.end(),
                           steps.begin());
  EXPECT_THAT(steps, testing::Each(testing::AllOf(testing::Gt(0), testing::Le(0.3))));
}

TEST(Stepper, EndsWithAMessageAndKeepsItsState) {
  ModelProblem problem({0});
  make_brittle(problem, 0);
  SteppedProblem run(problem, {});
  EXPECT_TRUE(mentions(message_of<RunError>([&] { run.advance_to(1); }),
                       {"No convergence beyond t = 0", "The model gave way."}));
  EXPECT_EQ(run.history.time, 0);
  EXPECT_THAT(problem.committed_times, testing::IsEmpty());
}

TEST(Stepper, BringsInitialLoadsOnOverTheFirstReportedStep) {
  ModelProblem problem({0});
  problem.forces = [&](const Values &x) {
    return Values{x[0] - 8 * (1 - problem.instant.shortfall)};
  };
  StepperSettings settings;
  settings.steps = 2;
  settings.max_step = 0.125;
  SteppedProblem run(problem, settings);
  run.stepper.advance(0.5);
  EXPECT_NEAR(run.history.states[0][0], 2, 1e-9);
  EXPECT_NEAR(run.advance_to(0.5), 8, 1e-9);
  EXPECT_NEAR(run.advance_to(1), 8, 1e-9);
  EXPECT_EQ(run.history.substeps, 8U);
}

/// The error at t = 1 of dθ/dt = −θ, and the number of substeps.
std::pair<double, double> cool_down(std::optional<double> max_step, double tolerance) {
  ModelProblem problem({1}, 1);
  problem.forces = [](const Values &x) { return x; };
  StepperSettings settings;
  settings.transient = true;
  settings.max_step = max_step;
  settings.time_tolerance = tolerance;
  SteppedProblem run(problem, settings);
  const double error = std::abs(run.advance_to(1) - std::exp(-1.0));
  return {error, run.history.substeps};
}

TEST(Stepper, IsOfSecondOrderInTime) {
  EXPECT_NEAR(cool_down(0.02, 0).first / cool_down(0.01, 0).first, 4, 0.2);
}

TEST(Stepper, KeepsTheErrorOfEachSubstepNearItsTolerance) {
  for (const double tolerance : {1e-4, 1e-6}) {
    const auto [error, substeps] = cool_down(std::nullopt, tolerance);
    EXPECT_LT(error, substeps * tolerance);
    EXPECT_GT(error, substeps * tolerance / 30);
  }
}

} // namespace
} // namespace tertium::solver_tests
