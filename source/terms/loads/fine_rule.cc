#include "terms/loads/fine_rule.h"

#include <deal.II/base/quadrature_lib.h>

namespace tertium {
namespace {

/// Calls @p visit with each point and weight of the product of the first @p dimension rules. The
/// first coordinate runs fastest.
template <typename Visit>
void for_each_in_product(unsigned int dimension,
                         const std::array<const dealii::Quadrature<1> *, 3> &rules,
                         const Visit &visit) {
  unsigned int count = 1;
  for (unsigned int i = 0; i < dimension; ++i)
    count *= rules[i]->size();
  for (unsigned int index = 0; index < count; ++index) {
    Point3 point;
    double weight = 1;
    for (unsigned int i = 0, rest = index; i < dimension; rest /= rules[i++]->size()) {
      point[i] = rules[i]->point(rest % rules[i]->size())[0];
      weight *= rules[i]->weight(rest % rules[i]->size());
    }
    visit(point, weight);
  }
}

} // namespace

FineRule::FineRule(const ReferenceElement &element, unsigned int face_number)
    : dimension(element.dimension - (face_number == no_index ? 0 : 1)), simplex(element.simplex),
      line(dealii::QGauss<1>(element.nodes.size() > element.n_vertices ? 6 : 4)),
      short_line(dealii::QGauss<1>(2)) {
  if (face_number != no_index)
    face = element.faces[face_number];
  const auto tabulate = [&](const dealii::Quadrature<1> &rule) {
    std::vector<Point3> points;
    std::vector<double> weights;
    for_each_in_product(dimension, {&rule, &rule, &rule}, [&](const Point3 &cube, double weight) {
      const auto [point, determinant] = from_cube(cube);
      points.push_back(face_number == no_index
                           ? point
                           : element.nodes[face.nodes[0]] + point[0] * face.tangents[0] +
                                 point[1] * face.tangents[1]);
      weights.push_back(weight * determinant);
    });
    return element.tabulate(points, weights);
  };
  face.quadrature = tabulate(line);
  net = tabulate(dealii::QSimpson<1>());
}

std::pair<Point3, double> FineRule::from_cube(const Point3 &point) const {
  Point3 image = point;
  double determinant = 1, rest = 1;
  for (unsigned int i = dimension; simplex && i-- > 0;) {
    image[i] *= rest;
    determinant *= rest;
    rest *= 1 - point[i];
  }
  return {image, determinant};
}

PatchPiece FineRule::whole(const CellPositions &positions) const {
  PatchPiece::Net points;
  for (unsigned int k = 0; k < net.size(); ++k)
    points[k] = positions.position(net, k);
  return {dimension, points};
}

boost::container::static_vector<double, 6> FineRule::lagrange(unsigned int direction,
                                                              double coordinate) const {
  boost::container::static_vector<double, 6> values(direction < dimension ? line.size() : 1, 1.0);
  const std::vector<dealii::Point<1>> &points = line.get_points();
  for (unsigned int a = 0; a < values.size(); ++a)
    for (unsigned int b = 0; b < values.size(); ++b)
      if (b != a)
        values[a] *= (coordinate - points[b][0]) / (points[a][0] - points[b][0]);
  return values;
}

std::vector<Vector3> FineRule::project(const Integrand &integrand,
                                       const std::vector<PatchPiece> &pieces) const {
  // Where there are this many, the short ones line a jump, and high order is of no use there.
  constexpr std::size_t lining_pieces = 96;
  constexpr double short_side = 0.2;
  std::vector<Vector3> values(face.quadrature.size());
  for (const PatchPiece &piece : pieces) {
    std::array<const dealii::Quadrature<1> *, 3> rules{};
    for (unsigned int i = 0; i < dimension; ++i)
      rules[i] = dimension == 3 && pieces.size() >= lining_pieces && piece.sides[i] < short_side
                     ? &short_line
                     : &line;
    for_each_in_product(dimension, rules, [&](const Point3 &own, double weight) {
      const Point3 cube = piece.corner + schur_product(piece.sides, own);
      const Vector3 amount =
          weight * piece.share() * from_cube(cube).second * integrand(piece.position(own));
      if (amount == Vector3())
        return;
      const auto along_x = lagrange(0, cube[0]), along_y = lagrange(1, cube[1]);
      auto value = values.begin();
      for (const double z : lagrange(2, cube[2]))
        for (const double y : along_y)
          for (const double x : along_x)
            *value++ += x * y * z * amount;
    });
  }
  for (unsigned int q = 0; q < values.size(); ++q)
    values[q] /= face.quadrature.weights[q];
  return values;
}

} // namespace tertium
