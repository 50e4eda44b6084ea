#include "discretization/elements/quadrature_rules.h"

#include <deal.II/base/quadrature_lib.h>

#include <algorithm>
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

/// A part of the reference cell, as the image of the whole.
struct SubCell {
  Point3 origin;
  std::array<Vector3, 3> edges;
};

/// Simplices are cut after Freudenthal: each is a path along the edges of a cube of the lattice, in
/// the coordinates x + y + z ≥ y + z ≥ z.
std::vector<SubCell> sub_cells(unsigned int dimension, bool simplex, unsigned int n) {
  const Matrix3 axes = identity_matrix() / n;
  const std::array<Vector3, 3> paths{axes[0], axes[1] - axes[0], axes[2] - axes[1]};
  std::vector<SubCell> cells;
  for (unsigned int cube = 0; cube < n * n * (dimension == 3 ? n : 1); ++cube) {
    const std::array<unsigned int, 3> place{cube % n, cube / n % n, cube / (n * n)};
    SubCell cell{{}, {axes[0], axes[1], axes[2]}};
    for (unsigned int i = 0; i < dimension; ++i)
      cell.origin += place[i] * (simplex ? paths[i] : axes[i]);
    if (!simplex) {
      cells.push_back(cell);
      continue;
    }
    std::array<unsigned int, 3> order{0, 1, 2};
    do {
      Point3 centre = cell.origin;
      for (unsigned int i = 0; i < dimension; ++i) {
        cell.edges[i] = paths[order[i]] + (i > 0 ? cell.edges[i - 1] : Vector3());
        centre += cell.edges[i] / (dimension + 1);
      }
      if (std::min({centre[0], centre[1], centre[2]}) >= 0)
        cells.push_back(cell);
    } while (std::next_permutation(order.begin(), order.begin() + std::min(dimension, 3U)));
  }
  return cells;
}

} // namespace

QuadratureRule subdivided(const QuadratureRule &rule, unsigned int dimension, bool simplex,
                          unsigned int halvings) {
  const std::vector<SubCell> cells = sub_cells(dimension, simplex, 1U << halvings);
  QuadratureRule whole;
  for (const SubCell &cell : cells)
    for (std::size_t q = 0; q < rule.points.size(); ++q) {
      Point3 point = cell.origin;
      for (unsigned int i = 0; i < dimension; ++i)
        point += rule.points[q][i] * cell.edges[i];
      const auto is_same = [&](const Point3 &other) { return other.distance(point) < 1e-9; };
      const std::size_t index =
          std::find_if(whole.points.begin(), whole.points.end(), is_same) - whole.points.begin();
      if (index == whole.points.size()) {
        whole.points.push_back(point);
        whole.weights.push_back(0);
      }
      whole.weights[index] += rule.weights[q] / static_cast<double>(cells.size());
    }
  return whole;
}

QuadratureRule reduced_rule(unsigned int dimension) {
  constexpr double hourglass_share = 1e-4;
  QuadratureRule rule = quadrature_rule(dimension, false, 1, false);
  for (double &weight : rule.weights)
    weight *= 1 - hourglass_share;

  // These are exact to degree 3 too.
  for (unsigned int k = 0; k < 2 * dimension; ++k) {
    Point3 &point = rule.points.emplace_back(0.5, 0.5, dimension == 3 ? 0.5 : 0);
    point[k / 2] += (k % 2 == 0 ? -0.5 : 0.5) * std::sqrt(dimension / 3.0);
    rule.weights.push_back(hourglass_share / (2 * dimension));
  }
  return rule;
}

QuadratureRule symmetric_rule(unsigned int dimension, bool simplex, unsigned int degree) {
  return quadrature_rule(dimension, simplex, simplex && dimension > 1 ? 2 : degree, false);
}

QuadratureRule quadrature_rule(unsigned int dimension, bool simplex, unsigned int degree,
                               bool lobatto) {
  return dimension == 1   ? rule_in<1>(simplex, degree, lobatto)
         : dimension == 2 ? rule_in<2>(simplex, degree, lobatto)
                          : rule_in<3>(simplex, degree, lobatto);
}

} // namespace tertium
