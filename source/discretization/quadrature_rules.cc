#include "discretization/quadrature_rules.h"

#include <deal.II/base/quadrature_lib.h>

#include <bitset>

namespace tertium {
namespace {

template <int dim>
QuadratureRule embedded(const dealii::Quadrature<dim> &quadrature) {
  QuadratureRule rule{std::vector<Point3>(quadrature.size()), quadrature.get_weights()};
  for (unsigned int q = 0; q < quadrature.size(); ++q)
    for (unsigned int i = 0; i < dim; ++i)
      rule.points[q][i] = quadrature.point(q)[i];
  return rule;
}

/// A rule of degree 3 on the centres of a simplex's vertices, edges, faces and interior.
QuadratureRule closed_simplex_rule(unsigned int dimension) {
  const std::vector<double> weights =
      dimension == 2 ? std::vector{1.0 / 40, 1.0 / 15, 9.0 / 40}
                     : std::vector{17.0 / 5040, 2.0 / 315, 9.0 / 560, 16.0 / 315};
  QuadratureRule rule;
  for (unsigned int subset = 1; subset < 2U << dimension; ++subset) {
    const std::bitset<4> vertices(subset);
    Point3 centre;
    for (unsigned int i = 0; i < dimension; ++i)
      centre[i] = vertices[i + 1] ? 1.0 / static_cast<double>(vertices.count()) : 0;
    rule.points.push_back(centre);
    rule.weights.push_back(weights[vertices.count() - 1]);
  }
  return rule;
}

template <int dim>
QuadratureRule rule_in(bool simplex, unsigned int degree, bool lobatto) {
  if (!simplex || dim == 1)
    return lobatto ? embedded<dim>(dealii::QGaussLobatto<dim>(degree + 1))
                   : embedded<dim>(dealii::QGauss<dim>(degree + 1));
  if (degree == 1)
    return embedded<dim>(dealii::QGaussSimplex<dim>(2));
  return lobatto ? closed_simplex_rule(dim)
                 : embedded<dim>(dealii::QWitherdenVincentSimplex<dim>(3));
}

} // namespace

QuadratureRule quadrature_rule(unsigned int dimension, bool simplex, unsigned int degree,
                               bool lobatto) {
  return dimension == 1   ? rule_in<1>(simplex, degree, lobatto)
         : dimension == 2 ? rule_in<2>(simplex, degree, lobatto)
                          : rule_in<3>(simplex, degree, lobatto);
}

} // namespace tertium
