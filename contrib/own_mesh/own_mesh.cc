// A steel tube, heated from inside, expands into a cooled sleeve. In mm, N, W and K.
#include <tertium/simulation/simulation.h>

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

#include <iostream>

constexpr const char *parameters = R"(
subsection Solid steel
  set Regions           = metal
  set Youngs modulus    = 200e3
  set Poisson ratio     = 0.3
  set Thermal expansion = 12e-6
  set Conductivity      = 0.05
end
subsection Third medium air
  set Regions      = gap
  set Conductivity = 3e-5
end
subsection Boundary bore
  set Faces       = inner
  set Temperature = 200
end
subsection Boundary skin
  set Faces       = outer
  set Temperature = 0
end
subsection Boundary x_axis
  set Faces          = y_min
  set Displacement y = 0
end
subsection Boundary y_axis
  set Faces          = x_min
  set Displacement x = 0
end)";

/// A quarter of both rings: a grid of radius and angle, bent round.
tertium::Mesh make_rings() {
  std::vector<std::vector<double>> steps{std::vector(41, 0.5), std::vector(48, M_PI / 96)};
  steps[0][20] = 0.01; // The clearance.
  const dealii::Point<2> first(10, 0), last(30.01, M_PI / 2);
  dealii::Triangulation<2> grid;
  dealii::GridGenerator::subdivided_hyper_rectangle(grid, steps, first, last, /*colorize=*/true);
  for (const auto &cell : grid.active_cell_iterators())
    cell->set_material_id(cell->extent_in_direction(0) < 0.1 ? 1 : 0);
  auto mesh = tertium::to_mesh(grid, {{0, "metal"}, {1, "gap"}}, {{0, "inner"}, {1, "outer"}});
  for (auto &node : mesh.nodes)
    node = {node[0] * std::cos(node[1]), node[0] * std::sin(node[1]), 0};
  return mesh;
}

int main(int argc, char **argv) try {
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  tertium::Setup setup;
  setup.parameter_text = parameters;
  setup.mesh = make_rings();
  setup.quiet = true;
  tertium::Simulation simulation(setup);
  simulation.run();

  const tertium::PointValues bore = simulation.solution().at({10, 0, 0});
  if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
    std::cout << "contact pressure: " << simulation.results("air.max_pressure").back()
              << "\nheat flow: " << 4 * simulation.results("bore.heat_flow").back()
              << "\nwidening of the bore: " << bore.displacement[0] << '\n';
  return 0;
} catch (const std::exception &error) {
  std::cerr << "Error: " << error.what() << '\n';
  return 1;
}
