#include "extension/library_support.h"

namespace tertium::extension_tests {
namespace {

TEST(ParallelMotion, IsCarriedOverARebuild) {
  // A clamped bar in its first mode, whose period is 4.
  Simulation simulation(setup_of(
      unit_block(2, "8") + elastic + rollers("x") +
      Assignments{"Mesh/Degree=2", "Solid rubber/Density=1000", "Loading/Inertia=true",
                  "Solid rubber/Initial velocity=1e-4 * sin(pi * x / 2), 0", "Loading/Steps=2"}));
  simulation.advance();
  dealii::Triangulation<2> triangulation;
  dealii::GridGenerator::subdivided_hyper_rectangle(triangulation, {5, 2}, {0, 0}, {1, 1});
  refine_where(triangulation, [](const dealii::Point<2> &centre) { return centre[0] < 0.3; });
  simulation.rebuild(triangulation, {{{0, "block"}}, {}});
  simulation.run();
  EXPECT_NEAR(simulation.solution().at({1, 0.5, 0}).displacement[0], 2e-4 / M_PI, 2e-7);
  EXPECT_NEAR(simulation.results("energy.strain").back(), 1000 * 1e-8 / 4, 1e-8);
}

} // namespace
} // namespace tertium::extension_tests
