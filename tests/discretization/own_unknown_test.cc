#include "discretization/sample_system.h"
#include "solver/nonlinear/newton.h"

#include <gtest/gtest.h>

namespace tertium::system_tests {
namespace {

/// A spring of stiffness 100 and length 0.1 from one displacement u to a joint s that is no node. A
/// second spring, with the force 1000 s³, holds the joint against a load of 1.
struct SpringChain : EquationTerm {
  explicit SpringChain(unsigned int row) : row(row) {}

  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override {
    const double force = k * (iterate.state.local_element(row) - joint + length);
    imbalance = 1000 * std::pow(joint, 3) - 1 - force;
    joint_stiffness = k + 3000 * joint * joint;
    residual.value.local_element(row) += force;
    residual.magnitude.local_element(row) += k * length;
    tangent.add(row, row, k - k * k / joint_stiffness);
    return true;
  }

  bool add_pending(Vector &forces) const override {
    forces.local_element(row) += k * imbalance / joint_stiffness;
    return std::abs(imbalance) > 1e-10;
  }

  double energy(const Step &step, const Vector &end) override {
    const double s = joint_after(step);
    return k / 2 * std::pow(end.local_element(row) - s + length, 2) + 250 * std::pow(s, 4) - s;
  }

  double take_step(const Step &step) override {
    joint = joint_after(step);
    return 1;
  }

  double joint_after(const Step &step) const {
    return joint + step.length * (k * step.motion.local_element(row) - imbalance) / joint_stiffness;
  }

  static constexpr double k = 100, length = 0.1;
  const unsigned int row;
  double joint = 0, imbalance = 0, joint_stiffness = k;
};

TEST(EquationTerm, MayHaveAnUnknownOfItsOwn) {
  tertium::Setup setup;
  setup.parameter_text = "set Dimension = 2";
  setup.assignments = {"Mesh/Extent=1",
                       "Mesh/Cells=2",
                       "Mesh/Layers=block: 1: 2",
                       "Solid rubber/Regions=block",
                       "Solid rubber/Youngs modulus=1000",
                       "Solid rubber/Poisson ratio=0",
                       "Boundary floor/Faces=y_min",
                       "Boundary floor/Displacement x=0",
                       "Boundary floor/Displacement y=0"};
  SampleSystem sample(setup);
  const auto corner = std::find_if(sample.space.nodes.begin(), sample.space.nodes.end(),
                                   [](const Node &node) { return node.position[1] == 1; });
  SpringChain chain(sample.space.dof(*corner, 1));
  sample.system.add(chain);
  sample.system.set_instant({1});

  Progress progress;
  LinearSolver solver(sample.system, LinearMethod::direct, 1e9, progress);
  Vector x = sample.system.initial_state();
  Newton newton(sample.system, solver, sample.input.newton, progress, sample.system.initial_state(),
                x);
  newton.begin(0, no_index, Newton::Accuracy::full);
  std::optional<Newton::Outcome> outcome;
  while (!outcome)
    outcome = newton.iterate();
  ASSERT_EQ(outcome, Newton::Outcome::converged);

  // At s = 0.1 the second spring bears the whole load, and the first one is slack.
  EXPECT_NEAR(chain.joint, 0.1, 1e-9);
  EXPECT_LT(x.linfty_norm(), 1e-9);
  EXPECT_LE(progress.newton_iterations, 6U);
}

} // namespace
} // namespace tertium::system_tests
