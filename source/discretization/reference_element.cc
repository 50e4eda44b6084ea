#include "discretization/reference_element.h"

#include "discretization/quadrature_rules.h"
#include "mesh/mesh_tools.h"

#include <deal.II/grid/reference_cell.h>

namespace tertium {
namespace {

ReferenceFace make_reference_face(const ReferenceElement &element, unsigned int number,
                                  unsigned int degree) {
  const auto cell = dealii::ReferenceCell::n_vertices_to_type(static_cast<int>(element.dimension),
                                                              element.n_vertices);
  ReferenceFace face;
  face.n_vertices = cell.face_reference_cell(number).n_vertices();
  Point3 centre;
  for (unsigned int v = 0; v < face.n_vertices; ++v) {
    face.nodes.push_back(cell.face_to_cell_vertices(number, v, 1));
    centre += element.nodes[face.nodes.back()] / face.n_vertices;
  }

  const Point3 origin = element.nodes[face.nodes[0]];
  Vector3 first = element.nodes[face.nodes[1]] - origin;
  Vector3 second =
      element.dimension == 3 ? element.nodes[face.nodes[2]] - origin : Vector3(Point3(0, 0, 1));
  const Point3 inside(0.25, 0.25, 0.25);
  if (cross_product_3d(first, second) * (origin - inside) < 0) {
    if (element.dimension == 3)
      std::swap(first, second);
    else
      second *= -1;
  }
  face.tangents = {first, second};
  for (unsigned int node = element.n_vertices; node < element.nodes.size(); ++node)
    if (std::abs(cross_product_3d(first, second) * (element.nodes[node] - origin)) < 1e-12)
      face.nodes.push_back(node);

  QuadratureRule rule = quadrature_rule(element.dimension - 1, element.simplex, degree, false);
  for (Point3 &point : rule.points)
    point = origin + point[0] * first + point[1] * second;
  face.quadrature = element.tabulate(rule.points, rule.weights);
  face.centre = element.tabulate({centre});

  // A triangle is a square with one edge collapsed.
  std::vector<Point3> patch;
  for (unsigned int j = 0; j < (element.dimension == 3 ? 3U : 1U); ++j)
    for (unsigned int i = 0; i < 3; ++i)
      patch.push_back(origin + i / 2.0 * (element.simplex ? 1 - j / 2.0 : 1) * first +
                      j / 2.0 * second);
  face.patch = element.tabulate(patch);
  return face;
}

} // namespace

ReferenceElement::ReferenceElement(CellShape shape, std::vector<Point3> nodes,
                                   ShapeFunction shape_function)
    : shape(shape),
      dimension(shape == CellShape::triangle || shape == CellShape::quadrilateral ? 2 : 3),
      simplex(shape == CellShape::triangle || shape == CellShape::tetrahedron),
      n_vertices(vertex_count(shape)), nodes(std::move(nodes)),
      shape_function(std::move(shape_function)) {
  const unsigned int degree = this->nodes.size() > n_vertices ? 2 : 1;
  const QuadratureRule open = quadrature_rule(dimension, simplex, degree, false);
  gauss = tabulate(open.points, open.weights);
  const QuadratureRule closed = quadrature_rule(dimension, simplex, degree, true);
  lobatto.push_back(tabulate(closed.points, closed.weights));

  // On linear simplices and quadrilaterals, J is least at a point of the plain rule.
  const unsigned int most_halvings = degree == 1 && (simplex || dimension == 2) ? 0 : 4 - dimension;
  for (unsigned int halvings = 1; halvings <= most_halvings; ++halvings) {
    const QuadratureRule rule = subdivided(closed, dimension, simplex, halvings);
    lobatto.push_back(tabulate(rule.points, rule.weights));
  }
  at_nodes = tabulate(this->nodes);
  for (unsigned int face = 0; face < (simplex ? dimension + 1 : 2 * dimension); ++face)
    faces.push_back(make_reference_face(*this, face, degree));
}

ShapeTable ReferenceElement::tabulate(const std::vector<Point3> &points,
                                      std::vector<double> weights) const {
  ShapeTable table;
  table.n_nodes = nodes.size();
  table.width = (table.n_nodes + 3) / 4 * 4;
  table.n_slots = slot_count(dimension, true);
  table.points = points;
  table.weights = std::move(weights);
  table.weights.resize(points.size(), 1);
  table.data.resize(points.size() * table.n_slots * table.width);
  std::array<double, slot_count(3, true)> slots{};
  for (std::size_t q = 0; q < points.size(); ++q)
    for (unsigned int node = 0; node < table.n_nodes; ++node) {
      shape_function(node, points[q], slots.data());
      for (unsigned int slot = 0; slot < table.n_slots; ++slot)
        table.data[(q * table.n_slots + slot) * table.width + node] = slots[slot];
    }
  return table;
}

double ReferenceElement::vertex_weight(unsigned int vertex, const Point3 &point) const {
  if (simplex)
    return vertex == 0 ? 1 - point[0] - point[1] - point[2] : point[vertex - 1];
  double weight = 1;
  for (unsigned int i = 0; i < dimension; ++i)
    weight *= 1 - std::abs(point[i] - nodes[vertex][i]);
  return weight;
}

double ReferenceElement::excess(const Point3 &point) const {
  double largest = simplex ? point[0] + point[1] + point[2] - 1 : -1;
  for (unsigned int i = 0; i < dimension; ++i)
    largest = std::max({largest, -point[i], point[i] - 1});
  return largest;
}

} // namespace tertium
