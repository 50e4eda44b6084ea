#include "discretization/elements/reference_element.h"

#include "discretization/elements/quadrature_rules.h"
#include "mesh/mesh_tools.h"
#include "mesh/reference_cell.h"

namespace tertium {
namespace {

template <int dim>
std::vector<unsigned int> vertices_of_face(bool simplex, unsigned int number) {
  const auto cell = reference_cell<dim>(simplex);
#if DEAL_II_VERSION_GTE(9, 7, 0)
  const auto as_drawn = dealii::numbers::default_geometric_orientation;
#else
  const unsigned char as_drawn = 1;
#endif
  std::vector<unsigned int> vertices(cell.face_reference_cell(number).n_vertices());
  for (unsigned int v = 0; v < vertices.size(); ++v)
    vertices[v] = cell.face_to_cell_vertices(number, v, as_drawn);
  return vertices;
}

ReferenceFace make_reference_face(const ReferenceElement &element, unsigned int number,
                                  unsigned int degree) {
  ReferenceFace face;
  face.nodes = element.dimension == 2 ? vertices_of_face<2>(element.simplex, number)
                                      : vertices_of_face<3>(element.simplex, number);
  face.n_vertices = face.nodes.size();
  Point3 centre;
  for (const unsigned int vertex : face.nodes)
    centre += element.nodes[vertex] / face.n_vertices;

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

  const auto tabulate = [&](QuadratureRule rule) {
    for (Point3 &point : rule.points)
      point = origin + point[0] * first + point[1] * second;
    return element.tabulate(rule.points, rule.weights);
  };
  face.quadrature =
      tabulate(quadrature_rule(element.dimension - 1, element.simplex, degree, false));
  face.symmetric = tabulate(symmetric_rule(element.dimension - 1, element.simplex, degree));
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
  if (!simplex && this->nodes.size() == (dimension == 2 ? 8 : 20)) {
    const QuadratureRule fewer = reduced_rule(dimension);
    reduced = tabulate(fewer.points, fewer.weights);
  }
  if (simplex && degree == 1) {
    Point3 centre;
    for (const Point3 &node : this->nodes)
      centre += node / n_vertices;
    centroid = tabulate({centre}, {dimension == 2 ? 1.0 / 2 : 1.0 / 6});
  }
  const QuadratureRule closed = quadrature_rule(dimension, simplex, degree, true);
  lobatto.push_back(tabulate(closed.points, closed.weights));

  // On linear simplices and quadrilaterals, J is least at a point of the plain rule.
  const unsigned int most_halvings = degree == 1 && (simplex || dimension == 2) ? 0 : 4 - dimension;
  for (unsigned int halvings = 1; halvings <= most_halvings; ++halvings) {
    const QuadratureRule rule = subdivided(closed, dimension, simplex, halvings);
    lobatto.push_back(tabulate(rule.points, rule.weights));
  }

  // The first value gives each corner the volume of its shape function.
  constexpr double linear_inset = 2.0 / 3;
  constexpr double quadratic_inset = 0.01;
  for (ShapeTable &table : lobatto)
    table.inset = degree == 2 ? quadratic_inset : simplex ? 0 : linear_inset;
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
