#include "mesh/between/gap_cell.h"

#include <algorithm>

namespace tertium {
namespace {

/// A vertex of the base, in multiples of its axes. The base is twice or three times as large as the
/// parallelogram of those, so that the cell has the volume of a prism on that.
std::array<double, 2> base_vertex(unsigned int dimension, unsigned int vertex) {
  if (dimension == 2)
    return {vertex == 0 ? -1.0 : 1.0, 0};
  const double leg = std::sqrt(6.0);
  return {leg * (vertex == 1 ? 2 : -1) / 3, leg * (vertex == 2 ? 2 : -1) / 3};
}

} // namespace

GapCell::Shape GapCell::shape(const Positions &positions) const {
  Shape result{};
  Vector3 across;
  const Vector3 &origin = positions[key.node];
  for (const Link &link : links) {
    const Vector3 place = positions[link.node] - origin;
    result.centre += link.base * place;
    across += (link.apex - link.base) * place;
    for (unsigned int k = 0; k < 2; ++k)
      result.axes[k] += link.axes[k] * place;
  }
  result.centre += origin;
  if (dimension == 2)
    result.axes[1][2] = -1;
  result.normal = cross_product_3d(result.axes[0], result.axes[1]);
  result.normal /= result.normal.norm();
  across += slack * meshed.normal;
  result.gap = across * result.normal;
  result.lean = across - result.gap * result.normal;
  return result;
}

Vector3 GapCell::slip(const Shape &now) const {
  const auto &[first, second] = meshed.axes;
  const double spanned = cross_product_3d(first, second) * meshed.normal;
  const Vector3 carried = (cross_product_3d(meshed.lean, second) * meshed.normal * now.axes[0] +
                           cross_product_3d(first, meshed.lean) * meshed.normal * now.axes[1]) /
                          spanned;
  return now.lean - carried;
}

double GapCell::weight(const Link &link, unsigned int vertex) const {
  if (vertex == dimension)
    return link.apex;
  const auto [first, second] = base_vertex(dimension, vertex);
  return link.base + first * link.axes[0] + second * link.axes[1];
}

Vector3 GapCell::offset(unsigned int vertex) const {
  if (vertex == dimension)
    return meshed.lean + height * meshed.normal;
  const auto [first, second] = base_vertex(dimension, vertex);
  return first * meshed.axes[0] + second * meshed.axes[1];
}

unsigned int GapMesh::find(const GapCell::Key &key) const {
  const auto found = std::partition_point(cells.begin(), cells.end(),
                                          [&](const GapCell &cell) { return cell.key < key; });
  return found == cells.end() || key < found->key ? no_index : found - cells.begin();
}

} // namespace tertium
