#include "check/heat_ledger.h"
#include "check/solved_stack.h"
#include "test_support.h"

namespace tertium::check_tests {
namespace {

SolvedStack storing_stack(const std::string &heat_flux) {
  return SolvedStack({"Solid blocks/Density=1", "Solid blocks/Heat capacity=1",
                      "Boundary lid/Pressure=10", "Boundary lid/Heat flux=" + heat_flux});
}

/// Takes the substeps that the @p settings give, and shows a ledger each solution. In the last one
/// the middle block is warmer by @p excess. Returns the imbalance.
double keep_books(SolvedStack &stack, const StepSettings &settings, double excess) {
  ContactSystem &system = stack.problem->system;
  SolutionHistory &history = stack.state.history;
  StepControl steps(settings, history);
  HeatLedger ledger(system, stack.problem->input.loading, history);
  LinearSolver solver(system, LinearMethod::direct, 1e9, stack.progress);
  ModulusChoice moduli(system, stack.progress, stack.state.tuning);
  MeshingControl meshing(system, stack.problem->solids, stack.state.tuning, stack.progress);
  while (history.time < 1) {
    const Instant instant = steps.next(1);
    const bool is_last = instant.time == 1;
    SubstepSolver substep(system, solver, moduli, meshing, stack.problem->input.newton,
                          stack.progress, instant, is_last);
    EXPECT_TRUE(substep.from_guess(history.states[0], Newton::Accuracy::full));
    const auto change = [&](const Point3 &) { return is_last ? excess : 0; };
    ledger.check(instant, stack.with_middle_changed(substep.candidate, 2, change), is_last);
    steps.commit(instant, substep.candidate, {});
    system.commit();
    ledger.commit();
  }
  return ledger.imbalance();
}

TEST(ParallelHeatLedger, FindsTheHeatOfASolution) {
  SolvedStack stack = storing_stack("5");
  EXPECT_LT(std::abs(keep_books(stack, stack.problem->input.loading, 0)), 1e-6);
}

TEST(ParallelHeatLedger, CatchesHeatThatNothingHasBrought) {
  SolvedStack stack = storing_stack("5");
  EXPECT_TRUE(
      mentions(message_of<RunError>([&] { keep_books(stack, stack.problem->input.loading, 0.25); }),
               {"the heat stored is 0.25 more", "no result"}));
}

TEST(ParallelHeatLedger, CatchesAPulseThatTheSubstepsPassOver) {
  SolvedStack stack = storing_stack("5 + 1e4 * (abs(t - 0.6) < 1e-4)");
  StepSettings blind = stack.problem->input.loading;
  blind.stops = blind.jumps = {};
  EXPECT_TRUE(mentions(message_of<RunError>([&] { keep_books(stack, blind, 0); }),
                       {"the heat stored is 2 less", "no result"}));
}

} // namespace
} // namespace tertium::check_tests
