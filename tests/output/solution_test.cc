#include <tertium/simulation/simulation.h>

#include <gtest/gtest.h>

namespace tertium::output_tests {
namespace {

TEST(ParallelSolution, ACopyKeepsTheValuesOnGhostCells) {
  tertium::Setup setup;
  setup.parameter_file = TERTIUM_SOURCE_DIR "/tests/cases/confined_block.prm";
  setup.assignments = {"Mesh/Refinements=2"};
  setup.quiet = true;
  Simulation simulation(setup);
  simulation.run();
  const Solution original = simulation.solution();
  const std::vector<Solution> copies(1, original);

  // The block is strained evenly, from the closed form's gap up to the top.
  const double strain = (-0.4 + 0.25 - 2.761665533e-4) / 1;
  copies[0].for_each_point([&](const PointValues &point, double) {
    if (!point.in_medium) {
      EXPECT_NEAR(point.deformation_gradient[1][1], 1 + strain, 1e-7);
    }
  });
}

} // namespace
} // namespace tertium::output_tests
