#include "extension/library_support.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/mapping.h>

namespace tertium::extension_tests {
namespace {

const Assignments rings =
    Assignments{std::string("Mesh/File=") + TERTIUM_SOURCE_DIR + "/tests/cases/curved_ring.geo",
                "Mesh/Degree=2",
                "Mesh/Refinements=1",
                "Mesh/Geometry parameters=around = 6, across = 1",
                "Solid rubber/Regions=core, shell",
                "Third medium air/Regions=gap",
                "Third medium air/Stiffness=100",
                "Boundary bore/Faces=bore",
                "Boundary bore/Displacement normal=-0.01 * t"} +
    elastic + rollers("xy");

TEST(ParallelDiscretization, HasTheCurvedGeometryAndItsIdsByName) {
  const Simulation simulation(setup_of(rings));
  const Discretization<2> &discretization = simulation.discretization<2>();
  const auto air = discretization.material_ids("air");
  const auto outside = discretization.boundary_ids("outside");
  EXPECT_EQ(discretization.material_ids("gap"), air);
  EXPECT_EQ(discretization.material_ids("core, shell"), discretization.material_ids("rubber"));

  std::vector<double> measures(2);
  for (const auto &cell : discretization.dof_handler().active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    const auto add = [](auto &values, double &sum) {
      for (const double weight : values.get_JxW_values())
        sum += weight;
    };
    dealii::FEValues<2> values(discretization.mapping(), cell->get_fe(), dealii::QGauss<2>(3),
                               dealii::update_JxW_values);
    values.reinit(cell);
    if (air.count(cell->material_id()) > 0)
      add(values, measures[0]);
    dealii::FEFaceValues<2> face_values(discretization.mapping(), cell->get_fe(),
                                        dealii::QGauss<1>(3), dealii::update_JxW_values);
    for (const unsigned int face : cell->face_indices())
      if (outside.count(cell->face(face)->boundary_id()) > 0) {
        face_values.reinit(cell, face);
        add(face_values, measures[1]);
      }
  }

  // The straight cells would be 1.1% and 0.3% short.
  dealii::Utilities::MPI::sum(measures, discretization.communicator(), measures);
  EXPECT_NEAR(measures[0], M_PI / 4 * (4 - 1), 1e-4);
  EXPECT_NEAR(measures[1], M_PI / 2 * 2.5, 1e-4);
}

TEST(ParallelDiscretization, RefusesNamesWithNoIdAndTheWrongDimension) {
  const Simulation simulation(setup_of(rings));
  const Discretization<2> &discretization = simulation.discretization<2>();
  EXPECT_TRUE(
      mentions(message_of([&] { discretization.material_ids("core"); }), {"no id to itself"}));
  EXPECT_TRUE(
      mentions(message_of([&] { discretization.boundary_ids("boar"); }), {"Valid here: bore"}));
  EXPECT_TRUE(mentions(message_of([&] { simulation.discretization<3>(); }), {"3D", "2D"}));
}

TEST(ParallelDiscretization, ItsConstraintsPutTheBoreOnACircle) {
  Simulation simulation(setup_of(rings));
  const Discretization<2> &discretization = simulation.discretization<2>();
  for (const double time : {0.0, 0.5}) {
    Solution::Vector state = simulation.solution().vector();
    state.zero_out_ghost_values();
    state.add(7);
    (time > 0 ? discretization.constraints(time) : discretization.homogeneous_constraints())
        .distribute(state);
    state.update_ghost_values();
    const auto bore = discretization.boundary_ids("bore");
    unsigned int n_faces = 0;
    for (const auto &cell : discretization.dof_handler().active_cell_iterators())
      for (const unsigned int face : cell->face_indices())
        if (cell->is_locally_owned() && bore.count(cell->face(face)->boundary_id()) > 0) {
          dealii::FEFaceValues<2> values(discretization.mapping(), cell->get_fe(),
                                         dealii::QMidpoint<1>(),
                                         dealii::update_values | dealii::update_normal_vectors);
          values.reinit(cell, face);
          std::vector<dealii::Tensor<1, 2>> u(1);
          values[Discretization<2>::displacement()].get_function_values(state, u);
          EXPECT_NEAR(u[0] * values.normal_vector(0), -0.01 * time, 1e-12);
          ++n_faces;
        }
    EXPECT_EQ(dealii::Utilities::MPI::sum(n_faces, MPI_COMM_WORLD), 12U);
  }
}

TEST(ParallelSignals, ComeAfterSetupAndAfterEachState) {
  Simulation simulation(setup_of(unit_block(2) + elastic + rollers("xy") +
                                 Assignments{"Loading/Steps=2", "Boundary end/Faces=x_max",
                                             "Boundary end/Displacement x=0.1 * t"}));
  std::vector<std::string> calls;
  simulation.signals<2>().after_setup.connect([&](const Discretization<2> &discretization) {
    calls.push_back(std::to_string(discretization.triangulation().n_global_active_cells()));
  });
  simulation.signals<2>().after_state.connect([&](const Solution &solution) {
    calls.push_back(std::to_string(solution.at({0.5, 0.5, 0}).displacement[0]));
  });
  simulation.advance();
  dealii::Triangulation<2> finer;
  dealii::GridGenerator::subdivided_hyper_cube(finer, 4);
  simulation.rebuild(finer, {{{0, "block"}}, {}});
  simulation.run();
  EXPECT_THAT(calls, testing::ElementsAre("6", "0.025000", "16", "0.050000"));
}

} // namespace
} // namespace tertium::extension_tests
