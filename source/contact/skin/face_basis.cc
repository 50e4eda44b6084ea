#include "contact/skin/face_basis.h"

#include <algorithm>

namespace tertium {
namespace {

/// For each node of a quadrilateral, its place along each axis: an end, or 2 for the middle.
constexpr std::array<std::array<unsigned int, 2>, max_face_nodes> square_places{
    {{0, 0}, {1, 0}, {0, 1}, {1, 1}, {0, 2}, {1, 2}, {2, 0}, {2, 1}, {2, 2}}};

struct LineBasis {
  LineBasis(bool is_quadratic, double s) : values{1 - s, s}, slopes{-1, 1}, shares(values) {
    if (!is_quadratic)
      return;
    values = {(1 - s) * (1 - 2 * s), s * (2 * s - 1), 4 * s * (1 - s)};
    slopes = {4 * s - 3, 4 * s - 1, 4 - 8 * s};
    const double inside = std::clamp(s, 0.0, 1.0);
    shares = {(1 - inside) * (1 - inside), inside * inside, 2 * inside * (1 - inside)};
  }

  std::array<double, 3> values, slopes, shares;
};

void evaluate_on_triangle(bool is_quadratic, const FacePoint &point, FaceBasis &basis) {
  const std::array<double, 3> weights{1 - point[0] - point[1], point[0], point[1]};
  constexpr std::array<std::array<double, 3>, 2> rates{{{-1, 1, 0}, {-1, 0, 1}}};
  for (unsigned int a = 0; a < 3; ++a) {
    const unsigned int b = (a + 1) % 3;
    basis.values[a] = weights[a] * (is_quadratic ? 2 * weights[a] - 1 : 1);
    basis.shares[a] = weights[a] * (is_quadratic ? weights[a] : 1);
    for (unsigned int d = 0; d < 2; ++d)
      basis.slopes[d][a] = rates[d][a] * (is_quadratic ? 4 * weights[a] - 1 : 1);
    if (!is_quadratic)
      continue;
    basis.values[3 + a] = 4 * weights[a] * weights[b];
    basis.shares[3 + a] = 2 * weights[a] * weights[b];
    for (unsigned int d = 0; d < 2; ++d)
      basis.slopes[d][3 + a] = 4 * (rates[d][a] * weights[b] + weights[a] * rates[d][b]);
  }
}

void evaluate_on_square(unsigned int n_nodes, const FacePoint &point, FaceBasis &basis) {
  const LineBasis first(n_nodes > 4, point[0]);
  const LineBasis second(n_nodes > 4, point[1]);
  for (unsigned int n = 0; n < (n_nodes > 4 ? max_face_nodes : 4); ++n) {
    const auto [i, j] = square_places[n];
    basis.values[n] = first.values[i] * second.values[j];
    basis.shares[n] = first.shares[i] * second.shares[j];
    basis.slopes[0][n] = first.slopes[i] * second.values[j];
    basis.slopes[1][n] = first.values[i] * second.slopes[j];
  }

  // The centre of a serendipity face follows its other nodes.
  constexpr unsigned int centre = 8;
  for (unsigned int n = 0; n < centre && n_nodes == centre; ++n) {
    for (FaceBasis::ByNode *table : {&basis.values, &basis.slopes[0], &basis.slopes[1]})
      (*table)[n] += (n < 4 ? -0.25 : 0.5) * (*table)[centre];
    basis.shares[n] += n < 4 ? 0 : basis.shares[centre] / 4;
  }
}

} // namespace

FacePoint face_node_point(unsigned int n_vertices, unsigned int node) {
  if (n_vertices == 2)
    return {node == 2 ? 0.5 : node, 0};
  const Coordinates &point =
      shape_table(n_vertices == 3 ? CellShape::triangle : CellShape::quadrilateral)
          .node_points[node];
  return {point[0], point[1]};
}

FaceNodes nodes_of_face(CellShape shape, unsigned int n_nodes, unsigned int face) {
  const ShapeFacts &table = shape_table(shape);
  const LocalNodes &around = table.faces[face];
  const Coordinates &origin = table.node_points[around[0]];
  const unsigned int n_vertices = around.size();
  FaceNodes nodes;
  for (unsigned int k = 0; k < (n_vertices == 2 ? 3 : n_vertices == 3 ? 6 : max_face_nodes); ++k) {
    const auto [s, t] = face_node_point(n_vertices, k);
    Coordinates point = origin;
    for (unsigned int d = 0; d < table.dimension; ++d)
      point[d] += s * (table.node_points[around[1]][d] - origin[d]) +
                  t * (table.node_points[around.back()][d] - origin[d]);
    if (const unsigned int node = table.node_at(point); node < n_nodes)
      nodes.push_back(node);
  }
  return nodes;
}

std::vector<std::array<unsigned int, 2>> face_edges(unsigned int n_vertices) {
  if (n_vertices == 2)
    return {{0, 0}, {1, 1}};
  if (n_vertices == 3)
    return {{0, 1}, {1, 2}, {2, 0}};
  return {{0, 1}, {1, 3}, {3, 2}, {2, 0}};
}

FaceBasis::FaceBasis(unsigned int n_vertices, unsigned int n_nodes, const FacePoint &point) {
  if (n_vertices == 3) {
    evaluate_on_triangle(n_nodes > 3, point, *this);
  } else if (n_vertices == 4) {
    evaluate_on_square(n_nodes, point, *this);
  } else {
    const LineBasis line(n_nodes > 2, point[0]);
    std::copy_n(line.values.begin(), n_nodes, values.begin());
    std::copy_n(line.slopes.begin(), n_nodes, slopes[0].begin());
    std::copy_n(line.shares.begin(), n_nodes, shares.begin());
  }
}

} // namespace tertium
