#include "extension/library_support.h"

#include <deal.II/base/function.h>
#include <deal.II/numerics/vector_tools.h>

namespace tertium::extension_tests {
namespace {

/// The traction −A u, with A in the plane of x and y. It says of itself what it is told to.
template <int dim>
class Bed : public FaceTerm<dim> {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    prm.add_parameter("Matrix", entries);
    prm.add_parameter("Energy", with_energy);
    prm.add_parameter("Symmetric", symmetric);
  }
  bool has_energy() const override { return with_energy; }
  bool is_symmetric() const override { return symmetric; }

  void assemble(const dealii::FEFaceValues<dim> &face, LocalTerms &local) const override {
    dealii::Tensor<2, dim> A;
    for (unsigned int k = 0; k < 4; ++k)
      A[k / 2][k % 2] = entries[k];
    const auto &u = face[Discretization<dim>::displacement()];
    std::vector<dealii::Tensor<1, dim>> values(face.n_quadrature_points);
    u.get_function_values(local.solution, values);
    for (const unsigned int q : face.quadrature_point_indices()) {
      local.energy += with_energy ? values[q] * A * values[q] / 2 * face.JxW(q) : NAN;
      for (const unsigned int i : face.dof_indices()) {
        const dealii::Tensor<1, dim> row = u.value(i, q) * A * face.JxW(q);
        local.residual(i) += row * values[q];
        for (unsigned int j = 0; j < face.dofs_per_cell && local.wants_tangent && row.norm() > 0;
             ++j)
          local.tangent(i, j) += row * u.value(j, q);
      }
    }
  }

private:
  std::vector<double> entries;
  bool with_energy = true;
  bool symmetric = true;
};
TERTIUM_REGISTER_EXTENSION(Bed, "test bed", "");

/// Heat is carried along x at the speed 5.
template <int dim>
class Advection : public CellTerm<dim> {
public:
  bool has_energy() const override { return false; }
  bool is_symmetric() const override { return false; }

  void assemble(const dealii::FEValues<dim> &cell, LocalTerms &local) const override {
    const auto &theta = cell[Discretization<dim>::temperature()];
    std::vector<dealii::Tensor<1, dim>> gradients(cell.n_quadrature_points);
    theta.get_function_gradients(local.solution, gradients);
    for (const unsigned int q : cell.quadrature_point_indices())
      for (const unsigned int i : cell.dof_indices()) {
        const double weight = 5 * theta.value(i, q) * cell.JxW(q);
        local.residual(i) += weight * gradients[q][0];
        for (unsigned int j = 0; j < cell.dofs_per_cell && weight != 0; ++j)
          local.tangent(i, j) += weight * theta.gradient(j, q)[0];
      }
  }
};
TERTIUM_REGISTER_EXTENSION(Advection, "test advection", "");

/// Adds up how far each point has moved along x, and puts in the heat `Heating`.
template <int dim>
class Odometer : public FaceTerm<dim> {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    prm.add_parameter("Heating", heating);
  }
  bool has_energy() const override { return true; }
  bool is_symmetric() const override { return true; }
  std::vector<HistoryVariable> history_variables() const override { return {{"way"}, {"height"}}; }

  void assemble(const dealii::FEFaceValues<dim> &face, LocalTerms &local) const override {
    std::vector<dealii::Tensor<1, dim>> now(face.n_quadrature_points);
    std::vector<dealii::Tensor<1, dim>> before(face.n_quadrature_points);
    face[Discretization<dim>::displacement()].get_function_values(local.solution, now);
    face[Discretization<dim>::displacement()].get_function_values(local.previous, before);
    for (const unsigned int q : face.quadrature_point_indices()) {
      const PointHistory &history = local.history[q];
      history.trial[0] += std::abs(now[q][0] - before[q][0]);
      history.trial[1] = face.quadrature_point(q)[1];
      if (history.committed[0] > 0 && std::abs(history.trial[1] - history.committed[1]) > 1e-12)
        throw RunError("A point has got another one's history.");
      for (const unsigned int i : face.dof_indices())
        local.residual(i) -= heating * face[Discretization<dim>::temperature()].value(i, q);
    }
  }

private:
  double heating = 0;
};
TERTIUM_REGISTER_EXTENSION(Odometer, "test odometer", "");

/// Moves the face x_max by 0.01 t along x, the way a tutorial program would.
template <int dim>
class Puller : public Extension<dim> {
public:
  void constrain(const Discretization<dim> &discretization, double time,
                 dealii::AffineConstraints<double> &constraints) const override {
    const dealii::DoFHandler<dim> &dofs = discretization.dof_handler();
    const dealii::Functions::ConstantFunction<dim> value(0.01 * time, dim + 1);
    for (const auto id : discretization.boundary_ids("x_max"))
      dealii::VectorTools::interpolate_boundary_values(
          discretization.mapping(), dofs, id, value, constraints,
          dofs.get_fe_collection().component_mask(dealii::FEValuesExtractors::Scalar(0)));
  }
};
TERTIUM_REGISTER_EXTENSION(Puller, "test puller", "");

/// A bar that is pulled by 0.01 at one end, and lies on the bed with the other.
Assignments bar_on_bed(unsigned int dimension, const std::string &matrix) {
  return unit_block(dimension) + elastic +
         Assignments{"Extension bed/Model=test bed", "Extension bed/Faces=x_min",
                     "Extension bed/Matrix=" + matrix, "Boundary end/Faces=x_max",
                     "Boundary end/Traction x=0.01"};
}

TEST(ParallelTerm, AFaceTermHoldsABodyOnEveryElement) {
  for (const unsigned int dimension : {2U, 3U})
    for (const Assignments &element :
         std::vector<Assignments>{{"Solver/Linear solver=amg"},
                                  {"Mesh/Cell type=simplex", "Extension bed/Energy=false"},
                                  {"Mesh/Degree=2", "Mesh/Serendipity=true"},
                                  {"Mesh/Degree=2", "Mesh/Cell type=simplex"}}) {
      Simulation simulation(setup_of(bar_on_bed(dimension, "50, 0, 0, 50") + element +
                                     rollers(dimension == 3 ? "z" : "")));
      simulation.run();
      EXPECT_NEAR(simulation.solution().at({1, 0.5, 0}).displacement[0], 0.01 / 50 + 0.01 / 1000,
                  1e-9);
      EXPECT_NEAR(simulation.results("bed.force_x").back(), -0.01, 1e-9);
    }
}

const Assignments three_load_steps{"Load step a/Steps=2", "Load step b/Steps=2",
                                   "Load step c/Steps=2"};

void expect_ends(const Assignments &assignments, const std::vector<double> &displacements) {
  Simulation simulation(setup_of(unit_block(2) + elastic + rollers("xy") + three_load_steps +
                                 assignments + Assignments{"Probe end/Point=1, 1"}));
  simulation.run();
  EXPECT_THAT(simulation.results("end.u_x"),
              testing::Pointwise(testing::DoubleNear(1e-9), displacements));
}

TEST(ParallelTerm, IsBlendedInAndOut) {
  // The bed is as stiff as the bar, so it takes half of the load.
  expect_ends({"Extension bed/Model=test bed", "Extension bed/Faces=x_max",
               "Extension bed/Matrix=1000, 0, 0, 0", "Extension bed/During=b",
               "Boundary end/Faces=x_max", "Boundary end/Force x=0.008"},
              {4e-6, 8e-6, 6e-6, 4e-6, 6e-6, 8e-6});
}

TEST(ParallelTerm, KeepsItsHistoryWhileItIsOff) {
  Simulation simulation(
      setup_of(unit_block(2) + elastic + rollers("xy") + three_load_steps +
               Assignments{"Extension meter/Model=test odometer", "Extension meter/Faces=x_max",
                           "Extension meter/During=a, c", "Boundary end/Faces=x_max",
                           "Boundary end/Displacement x=0.01 * t"}));
  simulation.run();
  EXPECT_NEAR(simulation.solution().history("way", {1, 0.5, 0})[0], 0.02, 1e-12);
}

TEST(ParallelConstraint, TakesItsNodesFromWhereTheyAre) {
  Simulation simulation(setup_of(unit_block(2) + elastic + rollers("xy") + three_load_steps +
                                 Assignments{"Extension pull/Model=test puller",
                                             "Extension pull/During=b", "Probe end/Point=1, 1"}));
  simulation.run();
  const std::vector<double> ends = simulation.results("end.u_x");
  const std::vector<double> forces = simulation.results("pull.force_x");
  EXPECT_THAT((std::array{ends[1], ends[2], ends[3], ends[5]}),
              testing::Pointwise(testing::DoubleNear(1e-9), {0.0, 0.01, 0.02, 0.0}));
  EXPECT_NEAR(forces[4], forces[3] / 2, 1e-9);
}

TEST(ParallelRebuild, CarriesFadingForcesAndHeldPlacesOver) {
  Simulation simulation(
      setup_of(unit_block(2) + elastic + rollers("xy") + three_load_steps +
               Assignments{"Boundary pull/Faces=x_max", "Boundary pull/During=a",
                           "Boundary pull/Force x=0.008", "Boundary keep/Faces=x_max",
                           "Boundary keep/During=b", "Boundary keep/Displacement x=hold"}));
  for (unsigned int n_cells = 3; simulation.advance(); ++n_cells) {
    dealii::Triangulation<2> other;
    dealii::GridGenerator::subdivided_hyper_cube(other, n_cells);
    simulation.rebuild(other, {{{0, "block"}}, {}});
  }
  EXPECT_THAT(
      simulation.results("x_roller.force_x"),
      testing::Pointwise(testing::DoubleNear(1e-6), {-0.004, -0.008, -0.008, -0.008, -0.004, 0.0}));
}

TEST(ParallelTerm, HoldsOnlyWhatItResists) {
  EXPECT_TRUE(mentions(error_of(bar_on_bed(2, "50, 0, 0, 0")), {"rigid body: translation in y."}));
}

TEST(ParallelTerm, AnUnsymmetricOneIsSolvedAndMustSaySo) {
  // The bed bears (0.01, 0) at u = A⁻¹ (0.01, 0) = (1, −10) / 5000, against which it does work.
  const Assignments lopsided =
      bar_on_bed(2, "50, 0, 500, 50") + Assignments{"Extension bed/Energy=false"};
  for (const char *solver : {"direct", "amg", "monolithic"}) {
    Simulation simulation(
        setup_of(lopsided + Assignments{"Extension bed/Symmetric=false",
                                        std::string("Solver/Linear solver=") + solver}));
    simulation.run();
    const dealii::Tensor<1, 3> foot = simulation.solution().at({0, 0.5, 0}).displacement;
    EXPECT_NEAR(foot[0], 2e-4, 1e-9);
    EXPECT_NEAR(foot[1], -2e-3, 1e-9);
    EXPECT_LE(simulation.results("iterations").back(), 4);
  }
  EXPECT_TRUE(mentions(error_of(lopsided), {"Extension 'bed'", "is_symmetric()"}));
}

TEST(ParallelTerm, ACellTermAddsAdvection) {
  for (const char *solver : {"Solver/Linear solver=direct", "Solver/Linear solver=amg"}) {
    Simulation simulation(setup_of(
        unit_block(2, "20") + elastic + rollers("xy") +
        Assignments{solver, "Mesh/Degree=2", "Solid rubber/Conductivity=1",
                    "Boundary ends/Faces=x_min, x_max", "Boundary ends/Temperature=x",
                    "Extension flow/Model=test advection", "Extension flow/Regions=block"}));
    simulation.run();
    EXPECT_NEAR(simulation.solution().at({0.8, 0.5, 0}).temperature, std::expm1(4) / std::expm1(5),
                1e-5);
    EXPECT_NEAR(simulation.results("flow.heat_flow").back(), -5, 1e-7);
  }
}

const Assignments odometer = unit_block(3) + elastic + rollers("xyz") +
                             Assignments{"Mesh/Cell type=simplex",
                                         "Extension counter/Model=test odometer",
                                         "Extension counter/Faces=x_max, y_max",
                                         "Boundary end/Faces=x_max",
                                         "Boundary end/Displacement x=0.01 * min(t, 2 - t)",
                                         "Loading/End time=2",
                                         "Loading/Steps=2"};

TEST(ParallelTerm, KeepsHistoryOnFacesAcrossAnotherPartition) {
  const ScratchFolder folder;
  auto setup = setup_of(odometer);
  setup.output = folder.path;
  Simulation(setup, MPI_COMM_SELF).advance();
  setup.output = shared_path(folder);
  setup.resume = true;
  Simulation simulation(setup);
  simulation.run();
  EXPECT_NEAR(simulation.solution().history("way", {1, 0.3, 0.2})[0], 0.02, 1e-12);
}

TEST(ParallelTerm, BadUseIsRefused) {
  EXPECT_TRUE(mentions(error_of(odometer + Assignments{"Extension counter/Heating=1"}),
                       {"isothermal", "is_thermal()"}));
  EXPECT_TRUE(mentions(error_of(odometer + Assignments{"Extension counter/Faces="}),
                       {"'Faces' is missing"}));
  EXPECT_TRUE(mentions(error_of(odometer + Assignments{"Extension counter/Regions=block"}),
                       {"no key 'Regions'"}));
  EXPECT_TRUE(
      mentions(error_of(odometer + Assignments{"Boundary counter/Faces=y_max"}), {"Rename"}));
}

TEST(ParallelExtension, AddsConstraintsAndReportsTheirForce) {
  const Assignments pulled =
      unit_block(2) + elastic + rollers("xy") +
      Assignments{"Extension grip/Model=test puller", "Loading/End time=0.01", "Loading/Steps=2"};
  Simulation simulation(setup_of(pulled));
  simulation.run();
  EXPECT_THAT(simulation.results("grip.force_x"),
              testing::Pointwise(testing::DoubleNear(2e-5), {0.05, 0.1}));
  EXPECT_TRUE(mentions(
      error_of(pulled + Assignments{"Boundary end/Faces=x_max", "Boundary end/Displacement x=0"}),
      {"A constraint of Extension 'grip' cannot hold"}));
}

} // namespace
} // namespace tertium::extension_tests
