#include "extension/library_support.h"

#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_refinement.h>
#include <deal.II/grid/manifold_lib.h>
#include <deal.II/numerics/error_estimator.h>

namespace tertium::extension_tests {
namespace {

const IdNames column_names{{{5, "gap"}, {7, "block"}}, {}};

/// The confined block's mesh: a gap of 0.25 under a block, refined in a corner of each.
template <int dim>
void make_column(dealii::Triangulation<dim> &triangulation) {
  std::vector<std::vector<double>> steps(dim, {0.5, 0.5});
  steps[1] = {0.25, 0.5, 0.5};
  dealii::Point<dim> far;
  for (unsigned int d = 0; d < dim; ++d)
    far[d] = d == 1 ? 1.25 : 1;
  dealii::GridGenerator::subdivided_hyper_rectangle(triangulation, steps, dealii::Point<dim>(),
                                                    far);
  for (const auto &cell : triangulation.active_cell_iterators())
    cell->set_material_id(cell->center()[1] < 0.25 ? 5 : 7);
  refine_where(triangulation, [](const dealii::Point<dim> &centre) {
    return centre[dim - 1] < (dim == 2 ? 1 : 0.5) &&
           (centre[1] < 0.25 ? centre[0] < 0.5 : centre[0] > 0.5);
  });
}

Assignments column_case(unsigned int dimension) {
  Assignments all{"Dimension=" + std::to_string(dimension),
                  "Solid rubber/Regions=block",
                  "Solid rubber/Bulk modulus=20",
                  "Solid rubber/Shear modulus=10",
                  "Solid rubber/Conductivity=100",
                  "Third medium air/Regions=gap",
                  "Third medium air/Conductivity=1",
                  "Third medium air/Stiffness=1e-4",
                  "Boundary walls/Faces=x_min, x_max",
                  "Boundary walls/Displacement x=0",
                  "Boundary bottom/Faces=y_min",
                  "Boundary bottom/Displacement y=0",
                  "Boundary bottom/Temperature=20",
                  "Boundary top/Faces=y_max",
                  "Boundary top/Displacement y=-0.4 * t",
                  "Boundary top/Temperature=100"};
  if (dimension == 3)
    all = all +
          Assignments{"Boundary ends/Faces=z_min, z_max", "Boundary ends/Displacement normal=0"};
  return all;
}

/// The one-dimensional solution of that case.
void expect_confined_block(Simulation &simulation) {
  constexpr double force = 6.263816381;
  constexpr double gap = 2.761665533e-4;
  const double k = std::pow(std::log(gap / 0.25), 2);
  const auto last = [&](const char *column) { return simulation.results(column).back(); };
  EXPECT_NEAR(last("top.force_y"), -force, 1e-6);
  EXPECT_NEAR(last("bottom.force_y"), force, 1e-6);
  EXPECT_NEAR(last("air.min_gap"), gap, 1e-9);
  EXPECT_NEAR(last("air.max_pressure"), force, 1e-5);
  EXPECT_NEAR(last("top.heat_flow"), 80 / (gap / k + (0.85 - gap) / 100), 1e-2);
}

template <int dim>
void expect_patch_test(const Assignments &more) {
  SCOPED_TRACE(std::to_string(dim) + "D " + testing::PrintToString(more));
  dealii::Triangulation<dim> triangulation;
  make_column(triangulation);
  Simulation simulation(setup_of(column_case(dim) + more), triangulation, column_names);
  simulation.run();
  expect_confined_block(simulation);
  EXPECT_EQ(simulation.discretization<dim>().material_ids("air"), std::set{5U});
}

TEST(ParallelHangingNodes, PassTheContactPatchTest) {
  for (const char *solver : {"Solver/Linear solver=direct", "Solver/Linear solver=amg"}) {
    expect_patch_test<2>({solver});
    expect_patch_test<3>({solver});
  }
  expect_patch_test<2>({"Mesh/Degree=2"});
  expect_patch_test<2>({"Mesh/Degree=2", "Mesh/Serendipity=true", "Mesh/Refinements=1"});
  expect_patch_test<3>({"Mesh/Degree=2", "Mesh/Serendipity=true"});
}

TEST(ParallelHangingNodes, WorkOnTrianglesAndWithFewerCellsThanRanks) {
  dealii::Triangulation<2> triangles;
  dealii::GridGenerator::subdivided_hyper_cube_with_simplices(triangles, 1);
  for (const char *degree : {"Mesh/Degree=1", "Mesh/Degree=2", "Mesh/Degree=1"}) {
    Simulation simulation(
        setup_of(elastic + rollers("xy") +
                 Assignments{degree, "Solid rubber/Regions=0", "Solid rubber/Conductivity=2",
                             "Boundary ends/Faces=x_min, x_max", "Boundary ends/Temperature=x"}),
        triangles);
    simulation.run();
    simulation.solution().for_each_point([](const PointValues &point, double) {
      EXPECT_NEAR((point.heat_flux - dealii::Point<3>(-2, 0, 0)).norm(), 0, 1e-7);
    });
    refine_where(triangles, [](const dealii::Point<2> &centre) { return centre.norm() < 0.6; });
  }
}

TEST(ParallelHangingNodes, AgreeWithPeriodicAndCoupledFaces) {
  dealii::Triangulation<3> cube;
  dealii::GridGenerator::subdivided_hyper_cube(cube, 2);
  refine_where(cube, [](const dealii::Point<3> &centre) { return centre[1] < 0.5; });
  Simulation simulation(
      setup_of(elastic + rollers("yz") +
               Assignments{"Dimension=3", "Solid rubber/Regions=0", "Periodic/Faces=x_min: x_max",
                           "Periodic/Displacement gradient=1e-7, 0, 0; 0, 0, 0; 0, 0, 0",
                           "Boundary pin/Point=0, 0, 0", "Boundary pin/Displacement x=0",
                           "Boundary lid/Faces=z_max", "Boundary lid/Coupled=z",
                           "Boundary lid/Force z=-3e-4"}),
      cube);
  simulation.run();
  simulation.solution().for_each_point([](const PointValues &point, double) {
    EXPECT_NEAR(point.cauchy_stress[0][0], 1e-4, 1e-9);
    EXPECT_NEAR(point.cauchy_stress[2][2], -3e-4, 1e-9);
  });
}

TEST(ParallelHangingNodes, LeaveTheAuxiliaryFieldFreeOnACoarserSolid) {
  // Simple shear by s has f = s / 2 everywhere, so p = f d.
  dealii::Triangulation<2> triangulation;
  make_column(triangulation);
  Simulation simulation(
      setup_of(elastic +
               Assignments{"Solid rubber/Regions=block", "Third medium air/Regions=gap",
                           "Third medium air/Stiffness=1", "Boundary all/Regions=gap, block",
                           "Boundary all/Displacement x=0.2 * y", "Boundary all/Displacement y=0"}),
      triangulation, column_names);
  simulation.run();
  const Solution solution = simulation.solution();
  for (const auto &cell : solution.dof_handler<2>().active_cell_iterators())
    if (cell->is_locally_owned() && cell->material_id() == 5)
      for (const unsigned int vertex : cell->vertex_indices()) {
        EXPECT_NEAR(solution.vector()(cell->vertex_dof_index(vertex, 3, cell->active_fe_index())),
                    0.1 * 1.25, 1e-8);
      }
}

const Assignments tube{"Solid steel/Regions=0",         "Solid steel/Youngs modulus=2e5",
                       "Solid steel/Poisson ratio=0.3", "Boundary bore/Faces=bore",
                       "Boundary bore/Pressure=0.1",    "Mesh/Degree=2"};

/// Lamé's solution for radii of 10 and 20.
double tube_widening(double radius) {
  return 1.3 * 0.1 / (3 * 2e5) * (0.4 * radius + 400 / radius);
}

TEST(ParallelOwnTriangulation, KeepsItsManifolds) {
  // Four cells round a quarter: taken as straight, they are 4% off.
  dealii::Triangulation<2> triangulation;
  dealii::GridGenerator::quarter_hyper_shell(triangulation, {}, 10, 20, 4, true);
  const auto error = [](Simulation simulation) {
    simulation.run();
    return simulation.solution().at({6, 8, 0}).displacement.norm() / tube_widening(10) - 1;
  };
  auto setup = setup_of(tube + rollers("xy") + Assignments{"Mesh/Refinements=2"});
  setup.mesh = to_mesh(triangulation, {}, {{0, "bore"}});
  EXPECT_NEAR(error(Simulation(setup)), 0, 1e-3);

  setup.mesh.reset();
  refine_where(triangulation, [](const dealii::Point<2> &centre) { return centre[0] < centre[1]; });
  EXPECT_NEAR(error(Simulation(setup, triangulation, {{}, {{0, "bore"}}})), 0, 2e-4);

  const Simulation simulation(setup, triangulation, {{}, {{0, "bore"}}});
  const Discretization<2> &discretization = simulation.discretization<2>();
  EXPECT_NE(dynamic_cast<const dealii::SphericalManifold<2> *>(
                &discretization.triangulation().get_manifold(0)),
            nullptr);
  EXPECT_EQ(discretization.boundary_ids("1"), std::set{1U});
}

TEST(ParallelOwnTriangulation, IsRefusedIfTheRanksPassDifferentOnes) {
  namespace mpi = dealii::Utilities::MPI;
  dealii::Triangulation<2> square;
  dealii::GridGenerator::hyper_cube(square, 0, 1 + 1e-9 * mpi::this_mpi_process(MPI_COMM_WORLD));
  EXPECT_EQ(
      bool(mentions(message_of([&] { Simulation(setup_of(tube), square); }), {"different meshes"})),
      mpi::n_mpi_processes(MPI_COMM_WORLD) > 1);
}

TEST(ParallelOwnTriangulation, IsRefusedIfTertiumCannotTakeIt) {
  const auto error = [](const dealii::Triangulation<2> &triangulation) {
    return message_of([&] { Simulation(setup_of(tube), triangulation); });
  };
  dealii::parallel::distributed::Triangulation<2> distributed(MPI_COMM_WORLD);
  dealii::GridGenerator::hyper_cube(distributed);
  EXPECT_TRUE(mentions(error(distributed), {"distributed", "serial"}));
  dealii::Triangulation<2> serial;
  EXPECT_TRUE(mentions(error(serial), {"no cells"}));
  dealii::GridGenerator::hyper_cube(serial);
  serial.begin_active()->set_refine_flag(dealii::RefinementCase<2>::cut_x);
  serial.execute_coarsening_and_refinement();
  EXPECT_TRUE(mentions(error(serial), {"anisotropically"}));
}

void refine_where_the_error_is(Simulation &simulation, dealii::Triangulation<2> &triangulation,
                               const IdNames &names) {
  const Discretization<2> &discretization = simulation.discretization<2>();
  const dealii::DoFHandler<2> &dofs = discretization.dof_handler();
  dealii::Vector<float> errors;
  dealii::KellyErrorEstimator<2>::estimate(
      discretization.mapping(), dofs, dealii::QGauss<1>(3), {}, simulation.solution().vector(),
      errors, dofs.get_fe_collection().component_mask(discretization.displacement()), nullptr, 1,
      discretization.triangulation().locally_owned_subdomain());
  dealii::Utilities::MPI::sum(errors, discretization.communicator(), errors);
  dealii::GridRefinement::refine_and_coarsen_fixed_number(triangulation, errors, 0.4, 0);
  triangulation.execute_coarsening_and_refinement();
  simulation.rebuild(triangulation, names);
}

TEST(ParallelRebuild, RefinesATubeWhereItsErrorIs) {
  dealii::Triangulation<2> triangulation;
  dealii::GridGenerator::quarter_hyper_shell(triangulation, {}, 10, 20, 2, true);
  triangulation.refine_global(1);
  const IdNames names{{}, {{0, "bore"}}};
  Simulation simulation(setup_of(tube + rollers("xy") + Assignments{"Loading/Steps=4"}),
                        triangulation, names);
  std::vector<double> errors;
  while (simulation.advance()) {
    errors.push_back(
        std::abs(simulation.solution().at({10, 0, 0}).displacement[0] / tube_widening(10) - 1));
    refine_where_the_error_is(simulation, triangulation, names);
  }
  EXPECT_LT(errors.back(), errors.front() / 20);
  EXPECT_LT(errors.back(), 1e-4);
  EXPECT_TRUE(triangulation.has_hanging_nodes());
}

TEST(ParallelRebuild, CarriesAClosedContactOver) {
  const ScratchFolder folder;
  dealii::Triangulation<2> triangulation;
  make_column(triangulation);
  auto setup = setup_of(column_case(2) + Assignments{"Loading/Steps=5"});
  setup.output = shared_path(folder);
  Simulation simulation(setup, triangulation, column_names);
  for (int step = 0; step < 4; ++step)
    simulation.advance();
  const PointValues before = simulation.solution().at({0.3, 0.1, 0});

  refine_where(triangulation, [](const dealii::Point<2> &centre) { return centre[0] < 0.3; });
  simulation.rebuild(triangulation, column_names);
  const PointValues after = simulation.solution().at({0.3, 0.1, 0});
  EXPECT_NEAR(after.displacement[1], before.displacement[1], 1e-12);
  EXPECT_NEAR(after.temperature, before.temperature, 1e-9);
  EXPECT_NEAR(after.cauchy_stress[1][1], before.cauchy_stress[1][1], 1e-6);

  // The checkpoint now belongs to the new mesh.
  setup.resume = true;
  Simulation resumed(setup, triangulation, column_names);
  EXPECT_EQ(resumed.results("t").size(), 4U);
  for (Simulation *each : {&simulation, &resumed}) {
    each->run();
    expect_confined_block(*each);
    EXPECT_LT(each->results("iterations")[4] - each->results("iterations")[3], 8);
  }
}

TEST(ParallelRebuild, GoesOnWithATransientOnOtherCells) {
  // A sine wave between cold ends decays as exp(−π² t).
  Simulation simulation(setup_of(
      unit_block(2, "10") + elastic + rollers("xy") +
      Assignments{"Mesh/Degree=2", "Solid rubber/Conductivity=1", "Solid rubber/Density=1",
                  "Solid rubber/Heat capacity=1", "Solid rubber/Initial temperature=sin(pi * x)",
                  "Boundary ends/Faces=x_min, x_max", "Boundary ends/Temperature=0",
                  "Loading/End time=0.1", "Loading/Steps=2", "Probe middle/Point=0.5, 0.5"}));
  simulation.advance();

  dealii::Triangulation<2> triangles;
  dealii::GridGenerator::subdivided_hyper_rectangle_with_simplices(triangles, {13, 7}, {0, 0},
                                                                   {3, 1});
  EXPECT_TRUE(mentions(message_of([&] { simulation.rebuild(to_mesh(triangles)); }), {"'block'"}));
  Mesh mesh = to_mesh(triangles, {{0, "block"}});
  EXPECT_TRUE(mentions(message_of([&] { simulation.rebuild(mesh); }), {"outside the old one"}));
  EXPECT_EQ(simulation.discretization<2>().triangulation().n_global_active_cells(), 20U);
  for (auto &node : mesh.nodes)
    node[0] /= 3;
  simulation.rebuild(mesh);
  simulation.run();
  EXPECT_THAT(simulation.results("middle.temperature"),
              testing::Pointwise(testing::DoubleNear(5e-4),
                                 {std::exp(-0.05 * M_PI * M_PI), std::exp(-0.1 * M_PI * M_PI)}));
}

TEST(ParallelRebuild, KeepsTheGeometryAndTheDegreeThatTheMeshFileChose) {
  // A tube of CAX8 cells, with radii 10 and 20 and a length of 2, is stretched by 1e-6.
  const std::string file = TERTIUM_SOURCE_DIR "/tests/cases/solids/tube_cax8.inp";
  Simulation simulation(setup_of(
      elastic + rollers("y") +
      Assignments{"Mesh/File=" + file, "Solid rubber/Regions=wall", "Boundary top/Faces=y_max",
                  "Boundary top/Displacement y=2e-6 * t", "Loading/Steps=2"}));
  simulation.advance();
  dealii::Triangulation<2> finer;
  dealii::GridGenerator::subdivided_hyper_rectangle(finer, {5, 2}, {10, 0}, {20, 2});
  simulation.rebuild(to_mesh(finer, {{0, "wall"}}));
  simulation.run();
  const double force = 1000 * 1e-6 * M_PI * (20 * 20 - 10 * 10);
  EXPECT_NEAR(simulation.results("top.force_y").back(), force, 1e-5 * force);
  EXPECT_EQ(simulation.discretization<2>().dof_handler().get_fe_collection().max_degree(), 2U);
}

} // namespace
} // namespace tertium::extension_tests
