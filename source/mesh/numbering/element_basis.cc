#include "mesh/numbering/element_basis.h"

#include "mesh/cell_geometry.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace tertium {
namespace {

/// Every shape is a product of simplices. A vertex of it is one vertex of each of those.
struct ProductShape {
  std::vector<unsigned int> dimensions;
  std::vector<std::array<unsigned int, 3>> vertices;
  std::vector<std::array<unsigned int, 2>> edges;
  std::vector<LocalNodes> faces;
};

const ProductShape &product_shape(ElementShape shape) {
  // clang-format off
  static const std::map<ElementShape, ProductShape> shapes{
    {ElementShape::triangle,
     {{2}, {{0}, {1}, {2}}, {{0, 1}, {1, 2}, {2, 0}}, {{0, 1}, {1, 2}, {2, 0}}}},
    {ElementShape::quadrilateral,
     {{1, 1}, {{0, 0}, {1, 0}, {1, 1}, {0, 1}},
      {{0, 1}, {1, 2}, {2, 3}, {3, 0}}, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}}},
    {ElementShape::tetrahedron,
     {{3}, {{0}, {1}, {2}, {3}}, {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
      {{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}}}},
    {ElementShape::wedge,
     {{2, 1}, {{0, 0}, {1, 0}, {2, 0}, {0, 1}, {1, 1}, {2, 1}},
      {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}},
      {{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}}}},
    {ElementShape::hexahedron,
     {{1, 1, 1},
      {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
      {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4},
       {0, 4}, {1, 5}, {2, 6}, {3, 7}},
      {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1}, {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}}}}};
  // clang-format on
  return shapes.at(shape);
}

/// For each simplex of the product, the weights of its vertices.
std::vector<std::vector<double>> barycentric(const ProductShape &shape, const Coordinates &point) {
  std::vector<std::vector<double>> all;
  const double *coordinate = point.data();
  for (const unsigned int dimension : shape.dimensions) {
    std::vector<double> &own = all.emplace_back(1, 1.0);
    for (unsigned int d = 0; d < dimension; ++d) {
      own.push_back(*coordinate);
      own[0] -= *coordinate++;
    }
  }
  return all;
}

Coordinates difference(const Coordinates &a, const Coordinates &b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

/// From the first node, which keeps the digits far from the origin.
Coordinates offset_in(const ElementMap &map, const Coordinates &reference) {
  const std::vector<double> weights = map.weights(reference);
  Coordinates offset{};
  for (std::size_t a = 1; a < weights.size(); ++a)
    for (unsigned int d = 0; d < 3; ++d)
      offset[d] += weights[a] * (map.nodes[a][d] - map.nodes[0][d]);
  return offset;
}

} // namespace

const std::vector<std::array<unsigned int, 2>> &edges_of(ElementShape shape) {
  return product_shape(shape).edges;
}

const std::vector<LocalNodes> &faces_of(ElementShape shape) {
  return product_shape(shape).faces;
}

std::vector<double> ElementMap::weights(const Coordinates &reference) const {
  const ProductShape &facts = product_shape(shape);
  const std::vector<std::vector<double>> factors = barycentric(facts, reference);
  const auto product = [&](unsigned int from, unsigned int to) {
    double value = 1;
    for (std::size_t k = 0; k < factors.size(); ++k) {
      const unsigned int one = facts.vertices[from][k], other = facts.vertices[to][k];
      value *= factors[k][one] * (one == other ? 1 : factors[k][other]);
    }
    return value;
  };
  std::vector<double> values;
  for (unsigned int vertex = 0; vertex < facts.vertices.size(); ++vertex)
    values.push_back(product(vertex, vertex));
  if (nodes.size() > values.size())
    for (const auto &[from, to] : facts.edges) {
      const double bubble = values.emplace_back(4 * product(from, to));
      values[from] -= bubble / 2;
      values[to] -= bubble / 2;
    }
  return values;
}

Coordinates ElementMap::position(const Coordinates &reference) const {
  const Coordinates offset = offset_in(*this, reference);
  return {nodes[0][0] + offset[0], nodes[0][1] + offset[1], nodes[0][2] + offset[2]};
}

std::optional<Coordinates> ElementMap::reference_of(const Coordinates &point) const {
  constexpr unsigned int most_steps = 30;
  constexpr double last_step = 1e-11;
  const unsigned int dimension = dimension_of(shape);
  Coordinates reference{0.25, 0.25, dimension == 3 ? 0.25 : 0};
  for (unsigned int count = 0; count < most_steps; ++count) {
    // Central differences are exact for a quadratic.
    Tangents tangents{{{}, {}, {0, 0, 1}}};
    for (unsigned int d = 0; d < dimension; ++d) {
      Coordinates above = reference, below = reference;
      above[d] += 0.5;
      below[d] -= 0.5;
      tangents[d] = difference(offset_in(*this, above), offset_in(*this, below));
    }
    const Coordinates miss = difference(difference(point, nodes[0]), offset_in(*this, reference));
    Coordinates step{};
    for (unsigned int d = 0; d < dimension; ++d) {
      step[d] =
          dot(miss, cross(tangents[(d + 1) % 3], tangents[(d + 2) % 3])) / determinant(tangents);
      reference[d] += step[d];
    }
    if (length(step) < last_step)
      return reference;
  }
  return std::nullopt;
}

double ElementMap::excess(const Coordinates &reference) const {
  double least = 1;
  for (const std::vector<double> &weights : barycentric(product_shape(shape), reference))
    least = std::min(least, *std::min_element(weights.begin(), weights.end()));
  return -least;
}

} // namespace tertium
