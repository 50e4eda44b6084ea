#include "solver/model_problem.h"

namespace tertium::solver_tests {
namespace {

using Outcome = Newton::Outcome;

Values newton_solution(ModelProblem &problem, Outcome expected = Outcome::converged,
                       unsigned int max_iterations = 100) {
  LinearSolver solver(problem, LinearMethod::direct, 1e9, problem.progress);
  NewtonSettings settings;
  settings.tolerance = 1e-11;
  settings.max_iterations = max_iterations;
  Vector x = problem.initial_state();
  Newton newton(problem, solver, settings, problem.progress, problem.initial_state(), x);
  newton.begin(problem.top_stage, no_index, Newton::Accuracy::full);
  std::optional<Newton::Outcome> outcome;
  while (!outcome)
    outcome = newton.iterate();
  EXPECT_EQ(outcome, expected);
  return {x.begin(), x.end()};
}

TEST(Newton, ConvergesQuadratically) {
  ModelProblem problem({3});
  problem.forces = [](const Values &x) { return Values{x[0] * x[0] * x[0] + x[0] - 10}; };
  EXPECT_NEAR(newton_solution(problem)[0], 2, 1e-11);

  // The error is squared, times f'' / 2f' = 6/13.
  const double error = problem.iterates[3][0] - 2;
  EXPECT_NEAR((problem.iterates[4][0] - 2) / (error * error), 6.0 / 13, 0.01);
}

TEST(Newton, GivesUpAfterItsIterations) {
  ModelProblem problem({100});
  problem.forces = [](const Values &x) { return Values{x[0] * x[0] * x[0] + x[0] - 10}; };
  newton_solution(problem, Outcome::exhausted, 3);
  EXPECT_EQ(problem.progress.newton_iterations, 3U);
}

TEST(Newton, ShortensStepsThatWouldDiverge) {
  // Full steps on arctan swing ever wider from beyond 1.39.
  ModelProblem problem({5});
  problem.forces = [](const Values &x) { return Values{std::atan(x[0])}; };
  problem.potential = [](const Values &x) {
    return x[0] * std::atan(x[0]) - std::log1p(x[0] * x[0]) / 2;
  };
  EXPECT_NEAR(newton_solution(problem)[0], 0, 1e-10);
}

TEST(Newton, LeavesAMaximumForAMinimum) {
  ModelProblem problem({0.1});
  problem.forces = [](const Values &x) { return Values{x[0] * x[0] * x[0] - x[0]}; };
  problem.potential = [](const Values &x) { return std::pow(x[0] * x[0] - 1, 2) / 4; };
  EXPECT_NEAR(newton_solution(problem)[0], 1, 1e-10);
}

TEST(Newton, FollowsTheBarrierDownWithoutCrossingIt) {
  // A spring pulls a gap towards −1, against the barrier −γ ln x.
  constexpr double gamma = 1e-6;
  ModelProblem problem({1});
  problem.barrier = 0;
  problem.top_stage = 5;
  const auto raised = [&] { return gamma * std::pow(10, problem.stage); };
  problem.forces = [&](const Values &x) { return Values{x[0] + 1 - raised() / x[0]}; };
  problem.potential = [&](const Values &x) {
    return std::pow(x[0] + 1, 2) / 2 - raised() * std::log(x[0]);
  };
  EXPECT_NEAR(newton_solution(problem)[0] / (2 * gamma / (1 + std::sqrt(1 + 4 * gamma))), 1, 1e-9);
  EXPECT_EQ(problem.stage, 0);
  for (const Values &iterate : problem.iterates)
    EXPECT_GT(iterate[0], 0);
}

TEST(Newton, MovesSupportsAndTiesWithItsFirstStep) {
  // Unit springs join 0 to 1, and 2 to the ground. With x0 = 1 and x2 = 2 x1 + 3, x1 is −1.
  ModelProblem problem({0, 0, 0});
  problem.forces = [](const Values &x) { return Values{x[0] - x[1], x[1] - x[0], x[2]}; };
  problem.arrangement.prescribed = {true, false, true};
  problem.arrangement.ties = {{{2, 1, 2}}, true};
  problem.supports = [](Vector &y) {
    y[0] = 1;
    y[2] = 3;
  };
  const auto near = testing::Pointwise(testing::DoubleNear(1e-8), Values{1, -1, 1});
  EXPECT_THAT(newton_solution(problem), near);
  EXPECT_THAT(problem.iterates[1], near);
  EXPECT_NEAR(problem.residual().value[0], 2, 1e-8);
  EXPECT_NEAR(problem.residual().value[2], 1, 1e-8);
}

TEST(Newton, LowersTheResidualWhereAnUnsymmetricStepLeadsUphill) {
  // The step (1, −1) does the work −r·step = −8.
  ModelProblem problem({0, 0});
  problem.arrangement.is_symmetric = false;
  problem.forces = [](const Values &x) { return Values{x[0] + 10 * x[1] + 9, x[1] + 1}; };
  const auto near = testing::Pointwise(testing::DoubleNear(1e-7), Values{1, -1});
  EXPECT_THAT(newton_solution(problem), near);
  EXPECT_LE(problem.progress.newton_iterations, 2U);
}

} // namespace
} // namespace tertium::solver_tests
