#include "discretization/sample_system.h"

#include <gtest/gtest.h>

namespace tertium::system_tests {
namespace {

struct SolvedSample {
  SolvedSample(LinearMethod method, double max_bytes) : sample(2, {"Mesh/Refinements=3"}) {
    progress.notice = [this](const std::string &text) { notices += text; };
    ContactSystem &system = sample.system;
    system.set_instant({0, 1});
    system.linearize(sample.wave(1.3, 0.01), {});
    Vector exact = sample.wave(5, 1);
    Vector right_side(sample.space.partition);
    const auto clear_prescribed = [&](Vector &vector) {
      for (unsigned int row = 0; row < vector.locally_owned_size(); ++row)
        vector.local_element(row) *= system.layout().prescribed[row] ? 0 : 1;
    };
    clear_prescribed(exact);
    system.multiply(exact, right_side);
    clear_prescribed(right_side);

    LinearSolver solver(system, method, max_bytes, progress);
    Vector solution(sample.space.partition);
    EXPECT_EQ(solver.solve(right_side, 1e-11, true, solution), LinearSolver::Outcome::solved);
    solution -= exact;
    error = solution.linfty_norm();
    method_name = solver.method_name();
  }

  SampleSystem sample;
  Progress progress;
  std::string notices, method_name;
  double error = 0;
};

TEST(ParallelLinearSolver, EveryMethodFindsAKnownSolution) {
  for (const LinearMethod method :
       {LinearMethod::direct, LinearMethod::multigrid, LinearMethod::monolithic})
    EXPECT_LT(SolvedSample(method, 1e12).error, 1e-6);
}

TEST(ParallelLinearSolver, FallsBackToMultigridWhenTheFactorsDoNotFit) {
  const SolvedSample solved(LinearMethod::automatic, -1);
  EXPECT_LT(solved.error, 1e-6);
  EXPECT_EQ(solved.method_name, "amg");
  EXPECT_THAT(solved.notices, testing::HasSubstr("do not fit in memory"));
  EXPECT_THROW(SolvedSample(LinearMethod::direct, -1), RunError);
}

} // namespace
} // namespace tertium::system_tests
