#include "discretization/elements/quadrature_rules.h"

#include <gtest/gtest.h>

namespace tertium::system_tests {
namespace {

TEST(SubdividedRules, StayExactForCubicsAndShareTheirPoints) {
  struct Shape {
    unsigned int dimension;
    bool simplex;
    double integral; // of x² y
    std::size_t n_points;
  };
  for (const auto &[dimension, simplex, integral, n_points] :
       {Shape{2, false, 1.0 / 6, 25}, Shape{3, false, 1.0 / 6, 125}, Shape{2, true, 1.0 / 60, 19},
        Shape{3, true, 1.0 / 360, 67}}) {
    const QuadratureRule rule =
        subdivided(quadrature_rule(dimension, simplex, 2, true), dimension, simplex, 1);
    double sum = 0;
    for (std::size_t q = 0; q < rule.points.size(); ++q)
      sum += rule.weights[q] * rule.points[q][0] * rule.points[q][0] * rule.points[q][1];
    EXPECT_NEAR(sum, integral, 1e-15);
    EXPECT_EQ(rule.points.size(), n_points);
  }
}

} // namespace
} // namespace tertium::system_tests
