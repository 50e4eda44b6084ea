#include "extension/library_support.h"

namespace tertium::extension_tests {
namespace {

/// A block of side 0.3 starts at @p offset on each axis, and is stretched along x by 1%.
template <int dim>
void expect_points_on_a_far_surface(double offset, bool has_simplices) {
  constexpr double side = 0.3;
  dealii::Triangulation<dim> cells;
  if (has_simplices)
    dealii::GridGenerator::subdivided_hyper_cube_with_simplices(cells, 2, offset, offset + side);
  else
    dealii::GridGenerator::subdivided_hyper_cube(cells, 2, offset, offset + side);
  Setup setup =
      setup_of(elastic + rollers(dim == 2 ? "xy" : "xyz") +
               Assignments{"Dimension=" + std::to_string(dim), "Solid rubber/Regions=block",
                           "Boundary end/Faces=x_max", "Boundary end/Displacement x=0.003"});
  setup.mesh = to_mesh(cells, {{0, "block"}});
  Simulation simulation(setup);
  simulation.run();

  const double z = dim == 3 ? offset + 0.07 : 0;
  for (const double x : {0.0, 0.04, 0.15, 0.23, side})
    for (const double y : {0.0, side})
      EXPECT_NEAR(simulation.solution().at({offset + x, offset + y, z}).displacement[0], 0.01 * x,
                  1e-8);
  EXPECT_THROW(simulation.solution().at({offset, offset + 1.1 * side, z}), InputError);
}

TEST(ParallelFarPoints, AreFoundOnTheSurface) {
  for (const bool has_simplices : {false, true}) {
    expect_points_on_a_far_surface<2>(1e4, has_simplices);
    expect_points_on_a_far_surface<3>(-1e7, has_simplices);
  }
}

} // namespace
} // namespace tertium::extension_tests
