#include "check/solved_stack.h"
#include "contact/estimate/penetration.h"
#include "contact/estimate/state_scales.h"
#include "test_support.h"

namespace tertium::check_tests {
namespace {

class ParallelStateCheck : public testing::Test {
protected:
  ParallelStateCheck() {
    stack.solve();
    report = stack.report();
  }

  Findings examine() const { return stack.problem->check.examine(report, stack.solution(), 1); }

  std::string refusal() const {
    return message_of<RunError>([this] { examine(); });
  }

  static constexpr std::size_t floor = 1; // among the boundaries

  SolvedStack stack;
  StateReport report;
};

TEST_F(ParallelStateCheck, PassesATrueReport) {
  const Findings findings = examine();
  EXPECT_LT(findings.balance.worst(), 1e-6);
  EXPECT_LT(findings.pressure_mismatch.value_or(1), 1e-9);
  EXPECT_THAT(findings.warnings, testing::IsEmpty());
}

TEST_F(ParallelStateCheck, RefusesAWrongReaction) {
  report.resultants[floor][1] *= 0.995;
  EXPECT_TRUE(mentions(refusal(), {"no result", "forces on the model", "by 0.5%"}));
}

TEST_F(ParallelStateCheck, RefusesAWrongHeatFlow) {
  report.resultants[floor][2] *= 0.995;
  EXPECT_TRUE(mentions(refusal(), {"no result", "heat flows on the model", "by 0.5%"}));
}

TEST_F(ParallelStateCheck, RefusesAPressureThatDoesNotAddUp) {
  for (ContactSurface::Vertex &corner : report.surfaces[0].corners)
    corner.pressure *= 0.9;
  EXPECT_TRUE(mentions(refusal(), {"no result", "adds up to 18,", "contact force is 20."}));
}

TEST_F(ParallelStateCheck, WarnsOfAPeakOnOneVertex) {
  for (ContactSurface::Vertex &corner : report.surfaces[0].corners)
    if (std::abs(corner.position[0] - 0.75) < 0.1 && corner.position[1] < 1.5)
      corner.raw_pressure *= 20;
  const Findings findings = examine();
  ASSERT_EQ(findings.warnings.size(), 1);
  EXPECT_TRUE(mentions(findings.warnings.begin()->second, {"too few cells", "(0.75, 1"}));
}

// Each block is shortened by 0.01, and each of the two contacts bears the load.
TEST_F(ParallelStateCheck, HoldsAPenetrationAgainstTheDeformation) {
  ContactSurface &surface = report.surfaces[0];
  surface.totals.min_gap = -3e-3;
  for (ContactSurface::Vertex &corner : surface.corners)
    corner.gap = -3e-3;
  Assessment assessment = stack.driver->assessment();
  add_penetration(surface, MPI_COMM_WORLD, assessment);
  EXPECT_NEAR(assessment.media[surface.medium].from_penetration, 2 * 3e-3 / 0.03, 0.005);
}

TEST_F(ParallelStateCheck, SolvesADamagedStateFurther) {
  Problem &problem = *stack.problem;
  LinearSolver solver(problem.system, LinearMethod::direct, 1e9, stack.progress);
  ModulusChoice moduli(problem.system, stack.progress, stack.state.tuning);
  Instant instant{1};
  instant.start = &stack.state.history.states[1];
  MeshingControl meshing(problem.system, problem.solids, stack.state.tuning, stack.progress);
  SubstepSolver substep(problem.system, solver, moduli, meshing, problem.input.newton,
                        stack.progress, instant, true);
  substep.return_to(
      {stack.with_middle_changed(stack.solution(), 1, [](const Point3 &) { return 1e-5; }),
       meshing.save()});
  ASSERT_TRUE(problem.check.enforce_balance(substep));
  substep.candidate -= stack.solution();
  EXPECT_LT(largest_on_solids(problem.space, problem.solids, substep.candidate).displacement, 1e-8);
}

} // namespace
} // namespace tertium::check_tests
