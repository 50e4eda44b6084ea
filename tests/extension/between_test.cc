#include "extension/library_support.h"

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/numerics/data_out.h>

namespace tertium::extension_tests {
namespace {

/// Two unit blocks, 0.1 apart. The upper one closes the gap and presses by 0.002.
const Assignments bare_blocks =
    elastic + Assignments{"Mesh/Extent=1",
                          "Mesh/Cells=4",
                          "Mesh/Layers=block: 1: 2, gap: 0.1: 0, block: 1: 2",
                          "Solid rubber/Regions=block",
                          "Third medium air/Between=all",
                          "Boundary floor/Faces=y_min",
                          "Boundary floor/Displacement y=0",
                          "Boundary walls/Faces=x_min, x_max",
                          "Boundary top/Faces=y_max",
                          "Boundary top/Displacement y=-0.1 - 2e-3 * t",
                          "Loading/Steps=2"};

TEST(ParallelBetween, AddsNoCellsOrUnknownsToTheParts) {
  Simulation simulation(setup_of(bare_blocks + Assignments{"Boundary walls/Displacement x=0"}));
  simulation.run();
  const Discretization<2> &discretization = simulation.discretization<2>();
  EXPECT_EQ(discretization.triangulation().n_global_active_cells(), 2 * 4 * 2);
  EXPECT_EQ(discretization.dof_handler().n_dofs(), 2 * 5 * 3 * 3);
  EXPECT_NEAR(simulation.results("top.force_y").back(), -1, 3e-3);
}

TEST(ParallelBetween, CarriesHistoryAcrossMeshings) {
  // The test slider yields along x at a stress of 10, and hardens by 200.
  const std::string stretch = "0.02 * x * (1 - abs(2 * t - 1))";
  Simulation simulation(setup_of(
      bare_blocks +
      Assignments{"Solid rubber/Youngs modulus=", "Solid rubber/Poisson ratio=",
                  "Solid rubber/Model=test slider", "Loading/Steps=4",
                  "Boundary walls/Displacement x=" + stretch + " + if(y > 1.05, 0.4 * t, 0)"}));
  simulation.run();
  for (const double y : {0.5, 1.6})
    EXPECT_NEAR(simulation.solution().history("slip", {0.5, y, 0})[0], 0.008, 1e-6);
}

TEST(ParallelBetween, GoesOnAfterARebuildAndWritesAPluginsFields) {
  const ScratchFolder folder;
  auto setup =
      setup_of(bare_blocks + Assignments{"Boundary walls/Displacement x=0", "Mesh/Degree=2"});
  setup.output = shared_path(folder);
  Simulation simulation(setup);
  dealii::Vector<float> marks;
  simulation.signals<2>().add_fields.connect(
      [&](const Solution &solution, dealii::DataOut<2, 2> &out) {
        marks.reinit(solution.discretization<2>().triangulation().n_active_cells());
        out.add_data_vector(marks, "mark", dealii::DataOut<2, 2>::type_cell_data);
      });
  simulation.advance();

  dealii::Triangulation<2> lower, upper, both;
  dealii::GridGenerator::subdivided_hyper_rectangle(lower, {3, 3}, {0, 0}, {1, 1});
  dealii::GridGenerator::subdivided_hyper_rectangle(upper, {5, 2}, {0, 1.1}, {1, 2.1});
  dealii::GridGenerator::merge_triangulations(lower, upper, both);
  simulation.rebuild(both, {{{0, "block"}}, {}});
  simulation.run();
  EXPECT_NEAR(simulation.results("top.force_y").back(), -1, 3e-3);
}

TEST(ParallelBetween, KeepsItsDiscretizationWhileThePartsSlide) {
  Simulation simulation(setup_of(
      bare_blocks + Assignments{"Boundary walls/Displacement x=if(y > 1.05, 0.4 * t, 0)"}));
  const dealii::DoFHandler<2> &kept = simulation.discretization<2>().dof_handler();
  unsigned int n_setups = 0;
  simulation.signals<2>().after_setup.connect([&](const Discretization<2> &) { ++n_setups; });
  simulation.run();
  EXPECT_EQ(n_setups, 1U);
  ASSERT_EQ(&simulation.discretization<2>().dof_handler(), &kept);
  EXPECT_EQ(kept.n_dofs(), simulation.solution().vector().size());
}

} // namespace
} // namespace tertium::extension_tests
