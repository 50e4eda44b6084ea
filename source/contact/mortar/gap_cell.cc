#include "contact/mortar/gap_cell.h"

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

std::array<Vector3, 2> GapCell::Shape::duals() const {
  const double spanned = cross_product_3d(axes[0], axes[1]) * normal;
  return {cross_product_3d(axes[1], normal) / spanned, cross_product_3d(normal, axes[0]) / spanned};
}

GapCell::Along GapCell::Shape::place() const {
  const auto [first, second] = duals();
  return Along({first * lean, second * lean});
}

GapCell::Shape GapCell::shape(const Positions &positions) const {
  Vector3 centre, across;
  std::array<Vector3, 2> axes;
  const Vector3 &origin = positions[node];
  for (const Link &link : links) {
    const Vector3 place = positions[link.node] - origin;
    centre += link.base * place;
    across += (link.apex - link.base) * place;
    for (unsigned int k = 0; k < 2; ++k)
      axes[k] += link.axes[k] * place;
  }
  Shape result = shape(across, axes);
  result.centre = centre + origin;
  return result;
}

GapCell::Shape GapCell::shape(const Vector3 &across, std::array<Vector3, 2> axes) const {
  if (dimension == 2)
    axes[1] = Vector3({0, 0, -1});
  Shape result{{}, axes, cross_product_3d(axes[0], axes[1]), {}, allowed_overlap};
  result.normal /= result.normal.norm();
  result.lean = across - (across * result.normal) * result.normal;
  result.gap += across * result.normal;
  if (slope != Along() || curvature != dealii::Tensor<2, 2>()) {
    const Along slid = result.place() - meshed.place();
    result.gap += (slope + curvature * slid / 2) * slid;
  }
  return result;
}

Vector3 GapCell::slip(const Shape &now) const {
  const Along slid = now.place() - meshed.place();
  return slid[0] * now.axes[0] + slid[1] * now.axes[1];
}

Vector3 GapCell::offset(unsigned int vertex) const {
  if (vertex == dimension)
    return meshed.lean + height * meshed.normal;
  const auto [first, second] = base_vertex(dimension, vertex);
  return first * meshed.axes[0] + second * meshed.axes[1];
}

} // namespace tertium
