#pragma once

#include "material/kinematics.h"
#include "model/loads/load.h"

namespace tertium {

struct QuadratureRule {
  std::vector<Point3> points;
  std::vector<double> weights;
};

/// The rule for elements of @p degree in 1 to 3 dimensions. A Lobatto rule includes the vertices,
/// except on linear simplices, whose J is the same everywhere.
QuadratureRule quadrature_rule(unsigned int dimension, bool simplex, unsigned int degree,
                               bool lobatto);

/// For serendipity cells: the Gauss points of a linear cell. Further points of hardly any weight
/// resist the hourglass modes that those do not see.
QuadratureRule reduced_rule(unsigned int dimension);

/// A Gauss rule that every symmetry of the cell leaves as it is.
QuadratureRule symmetric_rule(unsigned int dimension, bool simplex, unsigned int degree);

/// @p rule on each of the cells that halving the reference cell @p halvings times gives.
QuadratureRule subdivided(const QuadratureRule &rule, unsigned int dimension, bool simplex,
                          unsigned int halvings);

} // namespace tertium
