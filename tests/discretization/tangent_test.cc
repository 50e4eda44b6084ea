#include "discretization/sample_system.h"

#include <gtest/gtest.h>

namespace tertium::system_tests {
namespace {

void expect_tangent_is_derivative(SampleSystem &sample, double tolerance = 1e-7) {
  ContactSystem &system = sample.system;
  const Vector origin = sample.wave(3, 0.02);
  const Vector start = sample.wave(2, 0.01);
  system.set_instant({1, 0, 4, &origin, 0.3, &start, false, 0.2});
  const Vector x = sample.wave(1.3, 0.05);
  const Vector direction = sample.wave(7, 1e-6);
  const auto residual_at = [&](double side) {
    Vector moved = x;
    moved.add(side, system.layout().ties.expanded(direction));
    EXPECT_TRUE(system.linearize(moved, {}));
    return system.residual().value;
  };
  Vector difference = residual_at(0.5);
  difference -= residual_at(-0.5);
  residual_at(0);
  system.friction.drop_predictions();
  residual_at(0);
  Vector product(sample.space.partition);
  system.multiply(direction, product);
  expect_same_in_each_field(system.layout(), difference, product, tolerance);
}

TEST(ParallelTangent, IsTheResidualsDerivativeOnEveryElement) {
  const std::vector<std::vector<std::string>> elements{
      {},
      {"Mesh/Cell type=simplex"},
      {"Mesh/Degree=2"},
      {"Mesh/Degree=2", "Mesh/Serendipity=true"},
      {"Mesh/Degree=2", "Mesh/Cell type=simplex"},
      {"Mesh/Degree=2", "Mesh/Cell type=simplex", "Third medium air/Regularization=HuHu-LuLu"},
      {"Mesh/Degree=2", "Third medium air/Regularization=auxiliary fields"}};
  for (const unsigned int dimension : {2U, 3U})
    for (const std::vector<std::string> &element : elements) {
      SCOPED_TRACE(std::to_string(dimension) + "D " + testing::PrintToString(element));
      SampleSystem sample(dimension, element);
      expect_tangent_is_derivative(sample);
    }
}

TEST(ParallelTangent, IsTheResidualsDerivativeWithFrictionAndRadiation) {
  for (const auto &[dimension, geometry] : {std::pair{2U, "axisymmetric"}, {3U, "automatic"}}) {
    SampleSystem sample(dimension,
                        {std::string("Geometry=") + geometry, "Stefan-Boltzmann constant=2",
                         "Absolute zero=-1", "Solid rubber/Emissivity=0.7",
                         "Third medium air/Friction coefficient=0.5 + theta^2 + 0.1 * sqrt(p)"});
    expect_tangent_is_derivative(sample, 1e-6);
    EXPECT_GT(sample.system.friction.forces_of(1).nodal.l2_norm(), 0);
  }
}

TEST(Tangent, IsTheResidualsDerivativeForEveryLawAndGeometry) {
  const std::string solid = "Solid rubber/";
  const std::vector<std::vector<std::string>> laws{
      {"Shear modulus=10 + theta", "Bulk modulus=200 - theta^2"},
      {"Shear modulus=", "Model=Mooney-Rivlin", "C10=3 + theta", "C01=1"},
      {"Shear modulus=", "Model=Yeoh", "C10=3", "C20=-0.5 + theta", "C30=2"},
      {"Shear modulus=", "Model=Ogden", "Mu1=6 + theta", "Alpha1=1.3", "Mu2=-0.1", "Alpha2=-2"},
      {"Shear modulus=10 + theta", "Model=Saint Venant-Kirchhoff"},
      {"Shear modulus=10 + theta", "Model=linear elastic"},
      {"Shear modulus=10 - theta", "Model=additive plasticity", "Back stress=ep + ep^2",
       "Yield stress=(0.1 + 2 * ep) * (1 - 0.2 * theta)"},
      {"Shear modulus=10 - theta", "Model=J2 plasticity", "Plastic heat=0.9",
       "Yield stress=(0.1 + 2 * ep + ep^2) * (1 - 0.2 * theta)"}};
  const std::vector<std::pair<unsigned int, std::vector<std::string>>> spaces{
      {2, {"Geometry=plane stress"}},
      {2, {"Geometry=axisymmetric", solid + "Formulation=displacement"}},
      {2, {"Geometry=axisymmetric", solid + "Formulation=locking-free", "Mesh/Degree=2"}},
      {2, {solid + "Formulation=locking-free"}},
      {2,
       {"Geometry=plane stress", solid + "Formulation=incompatible modes", solid + "Thickness=3"}},
      {3, {solid + "Formulation=incompatible modes"}},
      {3, {solid + "Formulation=locking-free"}}};
  for (const std::vector<std::string> &law : laws)
    for (auto [dimension, assignments] : spaces) {
      for (const std::string &key : law)
        assignments.push_back(solid + key);
      assignments.push_back(solid + "Heat capacity=2 + theta^2");
      assignments.push_back(solid + "Thermal expansion=0.01 + 0.002 * theta");
      SCOPED_TRACE(testing::PrintToString(assignments));
      SampleSystem sample(dimension, assignments);

      // The formulas' slopes are forward differences.
      expect_tangent_is_derivative(sample, 1e-6);
    }
}

TEST(ParallelTangent, IsTheReducedResidualsDerivativeWithTies) {
  for (const unsigned int dimension : {2U, 3U}) {
    SampleSystem sample(
        dimension,
        {"Mesh/Refinements=1", "Boundary walls/Displacement x=", "Boundary bottom/Displacement x=0",
         "Periodic/Faces=x_min: x_max", "Boundary top/Displacement y=", "Boundary top/Temperature=",
         "Boundary top/Coupled=x, temperature", "Boundary top/Displacement normal=0"});
    ASSERT_TRUE(sample.system.layout().ties.exist);
    expect_tangent_is_derivative(sample);
  }
}

TEST(ParallelBarrier, StopsAStepThatWouldFlattenACell) {
  SampleSystem sample(2, {});
  const auto length_for = [&](double stretch_x, double stretch_y) {
    Vector step(sample.space.partition);
    for (const Node &node : sample.space.nodes)
      if (sample.space.owns(node)) {
        step.local_element(sample.space.dof(node, 0)) = stretch_x * node.position[0];
        step.local_element(sample.space.dof(node, 1)) = stretch_y * node.position[1];
      }
    return sample.system.safe_length(sample.system.initial_state(), step);
  };
  EXPECT_EQ(length_for(3, -0.5), 1);
  EXPECT_NEAR(length_for(0, -2), 0.7 / 2, 1e-8);

  // A half turn ends at J = 1, but passes through 0 on the way.
  EXPECT_NEAR(length_for(-2, -2), (1 - std::sqrt(0.3)) / 2, 1e-8);
}

TEST(StrainBound, NeverClearsACellThatIsCrushed) {
  const std::vector<std::vector<std::string>> elements{{},
                                                       {"Mesh/Cell type=simplex"},
                                                       {"Mesh/Degree=2"},
                                                       {"Mesh/Degree=2", "Mesh/Cell type=simplex"}};
  for (const std::vector<std::string> &element : elements) {
    SCOPED_TRACE(testing::PrintToString(element));
    SampleSystem sample(3, element);
    const StrainBound bound(sample.space, sample.system.points);
    const auto stretch = [&](double strain) {
      Vector motion(sample.space.partition);
      for (const Node &node : sample.space.nodes)
        for (unsigned int i = 0; i < 3; ++i)
          motion.local_element(sample.space.dof(node, i)) = 1e3 + strain * node.position[i];
      return motion;
    };
    const auto keeps_half = [&](unsigned int cell, double before, double step) {
      return bound.keeps_volume(cell, stretch(before).begin(), stretch(step).begin(), 0.5);
    };
    for (unsigned int cell = 0; cell < sample.space.cells.size(); ++cell) {
      EXPECT_EQ(keeps_half(cell, 1e-3, -1e-3),
                !sample.space.model.domains[sample.space.cells[cell].domain].is_medium());
      EXPECT_FALSE(keeps_half(cell, 0, -0.21)); // J falls to 0.79³.
      EXPECT_FALSE(keeps_half(cell, -0.999, -1e-3));
      EXPECT_FALSE(keeps_half(cell, -2, 1)); // From a cell that is turned inside out to a point.
    }
  }
}

} // namespace
} // namespace tertium::system_tests
