#include "discretization/sample_system.h"
#include "material/rotation.h"
#include "solver/nonlinear/newton.h"

#include <gtest/gtest.h>

namespace tertium::system_tests {
namespace {

/// A warm column of two parts on a clamp, with more @p assignments.
Setup column_with(unsigned int dimension, std::vector<std::string> assignments) {
  const std::string up = dimension == 2 ? "y" : "z";
  assignments.insert(assignments.begin(),
                     {dimension == 2 ? "Mesh/Extent=1" : "Mesh/Extent=1, 0.7",
                      dimension == 2 ? "Mesh/Cells=3" : "Mesh/Cells=2, 2",
                      "Mesh/Layers=foot: 1: 2, head: 2: 4", "Solid steel/Regions=foot, head",
                      "Solid steel/Youngs modulus=100", "Solid steel/Poisson ratio=0.3",
                      "Solid steel/Conductivity=2", "Solid steel/Thermal expansion=0.01",
                      "Boundary clamp/Faces=" + up + "_min", "Boundary clamp/Temperature=1",
                      "Boundary end/Faces=" + up + "_max", "Boundary end/Temperature=3"});
  for (unsigned int i = 0; i < dimension; ++i)
    assignments.push_back(std::string("Boundary clamp/Displacement ") + "xyz"[i] + "=0");
  Setup setup;
  setup.parameter_text = "set Dimension = " + std::to_string(dimension);
  setup.assignments = assignments;
  return setup;
}

/// The tangent counts on the multipliers of a solution, so it is checked at one.
void expect_tangent_at_solution(const Setup &setup) {
  SampleSystem sample(setup);
  ContactSystem &system = sample.system;
  Progress progress;
  LinearSolver solver(system, LinearMethod::direct, 1e9, progress);
  sample.input.newton.tolerance = 1e-12;
  Vector x = system.initial_state();
  for (const double shortfall : {0.75, 0.5, 0.25, 0.0}) {
    system.set_instant({1, shortfall});
    Newton newton(system, solver, sample.input.newton, progress, system.initial_state(), x);
    newton.begin(0, no_index, Newton::Accuracy::full);
    std::optional<Newton::Outcome> outcome;
    while (!outcome)
      outcome = newton.iterate();
    ASSERT_EQ(outcome, Newton::Outcome::converged);
    system.commit();
  }

  // The response to any forces keeps the constraints, so the penalty has little part in it.
  const SystemLayout &layout = system.layout();
  const auto free_part = [&](Vector values) {
    for (unsigned int row = 0; row < values.locally_owned_size(); ++row)
      values.local_element(row) *= layout.prescribed[row] ? 0 : 1;
    return values;
  };
  Vector yielding(layout.partition);
  ASSERT_TRUE(solver.solve_at_solution(free_part(sample.wave(2, 1)), 1e-12, yielding));
  for (Vector direction : {free_part(sample.wave(7, 1)), yielding}) {
    direction *= 1e-5 / direction.linfty_norm();
    const auto residual_at = [&](double side) {
      Vector moved = x;
      moved.add(side, layout.ties.expanded(direction));
      EXPECT_TRUE(system.linearize(moved, {}));
      return system.residual().value;
    };
    Vector difference = residual_at(0.5);
    difference -= residual_at(-0.5);
    residual_at(0);
    Vector product(layout.partition);
    system.multiply(direction, product);
    expect_same_in_each_field(layout, free_part(difference), free_part(product), 1e-3);
  }
}

TEST(ParallelConnections, HaveTheResidualsDerivativeAtAPivot) {
  const std::vector<std::pair<unsigned int, std::vector<std::string>>> loadings{
      {2, {"Pivot=2, 4", "Force x=0.2", "Force y=1", "Moment z=0.3"}},
      {2, {"Pivot=2, 4", "Displacement x=0.5", "Force y=2"}},
      {2, {"Rotation z=0.7", "Force x=0.4"}},
      {3, {"Pivot=1, -1, 4", "Force z=0.1", "Moment x=0.2", "Moment y=0.6", "Moment z=0.5"}},
      {3, {"Rotation x=0.4", "Displacement y=-0.3", "Moment y=0.7", "Moment z=0.5"}},
      {3, {"Rotation x=0.4", "Rotation y=-0.3", "Moment z=0.6", "Force x=0.1"}}};
  for (const std::string kind : {"rigid", "distributed"})
    for (auto [dimension, keys] : loadings) {
      keys.push_back("Attachment=" + kind);
      SCOPED_TRACE(testing::PrintToString(keys));
      for (std::string &key : keys)
        key.insert(0, "Boundary end/");
      expect_tangent_at_solution(column_with(dimension, keys));
    }
}

TEST(ParallelConnections, HaveTheResidualsDerivativeAtABoltAndABond) {
  for (const unsigned int dimension : {2U, 3U})
    expect_tangent_at_solution(column_with(
        dimension,
        {"Bolt m1/Regions=head", "Bolt m1/Preload=8", "Bond glue/Between=foot, head",
         "Bond glue/Conductance=3", "Boundary end/Displacement x=0.6",
         dimension == 2 ? "Boundary end/Displacement y=0" : "Boundary end/Displacement z=0"}));
}

TEST(Rotation, IsFollowedThroughWholeTurns) {
  const Vector3 axis({0.6, 0, -0.8});
  for (const std::array<bool, 3> &free : {std::array{true, true, true}, {true, false, true}}) {
    Vector3 rotation;
    for (int step = 1; step <= 40; ++step) {
      const Vector3 expected = step * M_PI / 8 * axis;
      Matrix3 turned = identity_matrix();
      for (unsigned int i = 0; i < 3; ++i)
        turned[i] += sweep_of(expected, identity_matrix()[i]);
      rotation = rotation_vector(transpose(turned), rotation, free);
      EXPECT_LT((rotation - expected).norm(), 1e-5) << step;
    }
  }
}

TEST(Rotation, TurnsByTheRightHand) {
  const Vector3 x({1, 0, 0}), y({0, 1, 0}), z({0, 0, 1});
  EXPECT_LT((sweep_of(Vector3(4.5 * M_PI * z), x) - (y - x)).norm(), 1e-14);
  EXPECT_NEAR(sweep_of(Vector3(1e-9 * z), x)[0], -5e-19, 1e-30);

  // A point that starts along x, and turns by half a turn, ends a diameter along y.
  EXPECT_LT((spin_of(M_PI * z, M_PI * x) - 2 * y).norm(), 1e-14);
}

} // namespace
} // namespace tertium::system_tests
