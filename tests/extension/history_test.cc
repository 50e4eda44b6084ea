#include "extension/library_support.h"

namespace tertium::extension_tests {
namespace {

SolidResponse linear_response(const dealii::Tensor<2, 3> &F) {
  SolidResponse response;
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j) {
      response.stress[i][j] = 1000 * (F[i][j] - (i == j ? 1 : 0));
      response.tangent[i][j][i][j] = 1000;
    }
  return response;
}

/// P = 1000 (F − I), with P_xx plastic beyond 10 and kinematic hardening of 250. It fails if one
/// substep slips by more than 0.012.
class Slider : public HistoryLaw {
public:
  std::vector<HistoryVariable> history_variables() const override {
    return {{"slip"}, {"clock", {0, 5}}};
  }
  bool is_symmetric() const override { return true; }

  void update(const dealii::Tensor<2, 3> &F, double /*temperature*/, const PointHistory &history,
              SolidResponse &response) const override {
    response = linear_response(F);
    const double drive = response.stress[0][0] - 1250 * history.committed[0];
    const double slip = (drive - std::clamp(drive, -10.0, 10.0)) / 1250;
    history.trial[0] += slip;
    history.trial[1] += history.time_step;
    response.stress[0][0] -= std::abs(slip) > 0.012 ? NAN : 1000 * history.trial[0];
    response.tangent[0][0][0][0] = slip == 0 ? 1000 : 200;
  }
};
TERTIUM_REGISTER(SolidLaw, Slider, "test slider", "");

/// P = 1000 (F − I), with a dashpot of 500 beside P_xx.
class Dashpot : public HistoryLaw {
public:
  std::vector<HistoryVariable> history_variables() const override { return {{"stretch", {1}}}; }
  bool is_symmetric() const override { return true; }
  bool has_energy() const override { return true; }

  void update(const dealii::Tensor<2, 3> &F, double /*temperature*/, const PointHistory &history,
              SolidResponse &response) const override {
    response = linear_response(F);
    history.trial[0] = F[0][0];
    response.stress[0][0] += damping(history) * (F[0][0] - history.committed[0]);
    response.tangent[0][0][0][0] += damping(history);
  }

  double incremental_energy(const dealii::Tensor<2, 3> &F, double /*temperature*/,
                            const PointHistory &history) const override {
    return linear_response(F).stress.norm_square() / 2000 +
           damping(history) / 2 * std::pow(F[0][0] - history.committed[0], 2);
  }

private:
  static double damping(const PointHistory &history) {
    return history.time_step > 0 ? 500 / history.time_step : 0;
  }
};
TERTIUM_REGISTER(SolidLaw, Dashpot, "test dashpot", "");

/// P = 1000 (F − I), but stretch along x also pulls along y, and not the other way round.
class Lopsided : public SolidLaw {
public:
  double strain_energy(const dealii::Tensor<2, 3> & /*F*/, double /*temperature*/) const override {
    return 0;
  }
  void respond(const dealii::Tensor<2, 3> &F, double /*temperature*/,
               SolidResponse &response) const override {
    response = linear_response(F);
    response.stress[1][1] += 1500 * (F[0][0] - 1);
    response.tangent[1][1][0][0] = 1500;
  }
};
TERTIUM_REGISTER(SolidLaw, Lopsided, "test lopsided", "");

Assignments bar_of(const std::string &law, unsigned int dimension = 2) {
  return unit_block(dimension) + rollers(std::string("xyz", dimension)) +
         Assignments{"Solid rubber/Model=test " + law, "Boundary end/Faces=x_max"};
}

/// Pulled to 20 at t = 1, which leaves a slip of 0.04, and let go by t = 2.
const Assignments pull_and_release{"Boundary end/Traction x=20 * min(t, 2 - t)",
                                   "Loading/End time=2", "Loading/Steps=2",
                                   "Probe corner/Point=1, 1"};

void expect_released(Simulation &simulation) {
  const auto near = [](double first, double second) {
    return testing::Pointwise(testing::DoubleNear(1e-9), {first, second});
  };
  EXPECT_THAT(simulation.results("corner.u_x"), near(0.06, 0.04));
  EXPECT_THAT(simulation.results("corner.history.slip"), near(0.04, 0.04));

  // Substeps that were cut have left no trace.
  EXPECT_THAT(simulation.solution().history("clock", {0.5, 0.5, 0}), near(2, 5));
}

TEST(ParallelHistory, IsCommittedOnlyWithAnAcceptedSubstep) {
  for (const char *element : {"Mesh/Degree=1", "Mesh/Degree=2", "Mesh/Cell type=simplex"}) {
    Simulation simulation(setup_of(bar_of("slider") + pull_and_release + Assignments{element}));
    simulation.run();
    expect_released(simulation);
    EXPECT_TRUE(mentions(message_of([&] {
                           simulation.solution().history("slit", {0, 0, 0});
                         }),
                         {"Did you mean 'slip'"}));
  }
}

TEST(ParallelHistory, ResumesOnAnotherNumberOfRanks) {
  const ScratchFolder own_folder;
  const ScratchFolder folder;
  auto setup = setup_of(bar_of("slider") + pull_and_release);
  setup.output = shared_path(folder);
  Simulation(setup).advance();
  std::filesystem::copy(setup.output / "checkpoint.tertium", own_folder.path);
  MPI_Barrier(MPI_COMM_WORLD);

  setup.resume = true;
  setup.output = own_folder.path;
  Simulation alone(setup, MPI_COMM_SELF);
  alone.run();
  expect_released(alone);

  setup.output = shared_path(own_folder);
  Simulation together(setup);
  expect_released(together);
  setup.assignments.emplace_back("Solid rubber/Model=test dashpot");
  EXPECT_TRUE(mentions(message_of([&] { Simulation{setup}; }), {"slip (1), clock (2)", "stretch"}));
}

TEST(ParallelHistory, IsCarriedOverARebuild) {
  // The middle third is pushed along and back, so the history is not the same everywhere.
  Simulation simulation(
      setup_of(bar_of("slider") +
               Assignments{"Boundary end/Displacement x=0", "Boundary middle/Regions=block",
                           "Boundary middle/Where=abs(x - 0.5) < 0.1",
                           "Boundary middle/Displacement x=0.005 * min(t, 2 - t)",
                           "Loading/End time=2", "Loading/Steps=2"}));
  simulation.advance();
  dealii::Triangulation<2> triangulation;
  dealii::GridGenerator::subdivided_hyper_rectangle(triangulation, {3, 5}, {0, 0}, {1, 1});
  refine_where(triangulation, [](const dealii::Point<2> &centre) { return centre[0] < 0.3; });
  simulation.rebuild(triangulation, {{{0, "block"}}, {}});
  simulation.run();

  // A strain of ±0.015 left a slip of ±0.004.
  for (const auto &[x, slip] :
       {std::pair{0.1, 0.004}, std::pair{0.5, 0.0}, std::pair{0.9, -0.004}}) {
    EXPECT_NEAR(simulation.solution().history("slip", {x, 0.7, 0})[0], slip, 1e-9);
    EXPECT_NEAR(simulation.solution().at({x, 0.7, 0}).cauchy_stress[0][0], -1000 * slip, 1e-6);
  }
}

TEST(ParallelHistory, GivesTheStressOfTheSubstepThatWasTaken) {
  const ScratchFolder folder;
  auto setup = setup_of(bar_of("dashpot", 3) +
                        Assignments{"Boundary end/Displacement x=0.1 * t", "Loading/Steps=2"});
  setup.output = shared_path(folder);
  Simulation simulation(setup);
  simulation.run();
  EXPECT_NEAR(simulation.results("end.force_x").back(), 100 + 50, 1e-6);
  EXPECT_NEAR(simulation.solution().at({0.5, 0.5, 0.5}).cauchy_stress[0][0], 150, 1e-6);
  setup.resume = true;
  EXPECT_NEAR(Simulation(setup).solution().at({0.5, 0.5, 0.5}).cauchy_stress[0][0], 150, 1e-6);
}

TEST(ParallelLaw, AnUnsymmetricTangentIsTakenAsItIs) {
  for (const char *solver : {"Solver/Linear solver=direct", "Solver/Linear solver=amg"}) {
    Simulation simulation(
        setup_of(bar_of("lopsided") + Assignments{"Boundary end/Traction x=10", solver}));
    simulation.run();
    const dealii::Tensor<1, 3> corner = simulation.solution().at({1, 1, 0}).displacement;
    EXPECT_NEAR(corner[0], 0.01, 1e-9);
    EXPECT_NEAR(corner[1], -0.015, 1e-9);
    EXPECT_LE(simulation.results("iterations").back(), 3);
  }
}

TEST(ParallelLaw, AMediumTakesNoneWithHistory) {
  EXPECT_TRUE(mentions(
      error_of(unit_block(2) + elastic +
               Assignments{"Mesh/Layers=gap: 1: 1, block: 1: 1", "Third medium air/Regions=gap",
                           "Third medium air/Model=test slider"}),
      {"Model=test slider", "hyperelastic"}));
}

} // namespace
} // namespace tertium::extension_tests
