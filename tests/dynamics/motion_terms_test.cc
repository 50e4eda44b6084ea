#include "discretization/sample_system.h"
#include "dynamics/inertia.h"
#include "dynamics/viscosity.h"

#include <gtest/gtest.h>

namespace tertium::system_tests {
namespace {

/// The sample system in the middle of some motion.
struct MovingSample : SampleSystem {
  MovingSample(unsigned int dimension, std::vector<std::string> assignments)
      : SampleSystem(dimension, with_damping(std::move(assignments))) {
    motion.rates = {wave(4, 0.01), wave(5, 0.1), wave(6, 0.03), wave(1, 0.5), wave(2, 0.2)};
    system.add_to_structure(inertia);
    system.add_to_structure(viscosity);
    Instant instant{1};
    instant.step = 0.3;
    instant.start = &start;
    instant.motion = MotionFormula(MotionFormula::closing, 0.3, 0.5, 0.2);
    system.set_instant(instant);
  }

  static std::vector<std::string> with_damping(std::vector<std::string> assignments) {
    assignments.insert(assignments.end(), {"Loading/Inertia=true", "Solid rubber/Mass damping=2",
                                           "Solid rubber/Stiffness damping=0.4"});
    return assignments;
  }

  const Vector &residual_at(const Vector &x) {
    EXPECT_TRUE(system.linearize(x, {}));
    return system.residual().value;
  }

  Motion motion;
  const Vector start = wave(2, 0.01);
  Inertia inertia{space, motion};
  Viscosity viscosity{space, system.points, motion.rates};
};

TEST(ParallelMotionTerms, HaveTheDerivativeOfTheirForcesAsTangent) {
  const std::vector<std::pair<unsigned int, std::vector<std::string>>> spaces{
      {2, {"Geometry=plane stress"}},
      {2, {"Geometry=axisymmetric", "Mesh/Degree=2"}},
      {3, {"Mesh/Cell type=simplex"}}};
  for (const auto &[dimension, assignments] : spaces) {
    SCOPED_TRACE(testing::PrintToString(assignments));
    MovingSample sample(dimension, assignments);
    const Vector direction = sample.wave(7, 1e-6);
    Vector x = sample.wave(1.3, 0.05);
    x += direction;
    Vector difference = sample.residual_at(x);
    x.add(-2, direction);
    difference.sadd(0.5, -0.5, sample.residual_at(x));
    sample.residual_at(x += direction);
    Vector product(sample.space.partition);
    sample.system.multiply(direction, product);
    expect_same_in_each_field(sample.system.layout(), difference, product, 1e-7);
  }
}

TEST(ParallelMotionTerms, HaveTheirForcesAsTheSlopeOfTheirEnergy) {
  MovingSample sample(2, {"Mesh/Degree=2"});
  const Vector x = sample.wave(1.3, 0.05), direction = sample.wave(7, 1e-6);
  sample.residual_at(x);
  Vector forces = sample.viscosity.resistance();
  forces *= -1;
  sample.inertia.add_applied(forces);
  const auto energy_at = [&](double length) {
    Vector end = x;
    end.add(length, direction);
    const WithGhosts known(end);
    const Step step{x, direction, length};
    return dealii::Utilities::MPI::sum(
        sample.inertia.energy(step, end) + sample.viscosity.energy(step, end), MPI_COMM_WORLD);
  };
  EXPECT_NEAR((energy_at(1) - energy_at(-1)) / 2 / (forces * direction), -1, 1e-6);
}

TEST(ParallelMassMatrix, HasTheMassAndTheMomentsOfTheSolidAlone) {
  const MovingSample sample(2, {"Mesh/Cell type=simplex", "Third medium air/Density=5",
                                "Third medium air/Heat capacity=1"});
  const Space &space = sample.space;
  Vector shift(space.partition), shear(space.partition);
  for (const Node &node : space.nodes)
    if (space.owns(node)) {
      set_vector_at(space, node, Vector3({1, 0, 0}), shift);
      set_vector_at(space, node, Vector3({0, node.position[1] - 0.25, 0}), shear);
    }

  // The block has the height 1, and begins at 0.25.
  const double width = space.model.outline.extent.high[0];
  EXPECT_NEAR(shift * (sample.inertia.mass * shift), width, 1e-12);
  EXPECT_NEAR(shear * (sample.inertia.mass * shear), width / 3, 1e-12);
}

} // namespace
} // namespace tertium::system_tests
