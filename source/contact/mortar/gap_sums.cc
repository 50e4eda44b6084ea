#include "contact/mortar/gap_sums.h"

namespace tertium {

void GapSums::add(const GapSums &other) {
  weight += other.weight;
  cover += other.cover;
  areas.add(other.areas, 1);
  bulge += other.bulge;
  normal += other.normal;
  bulge_gradient += other.bulge_gradient;
  curvature += other.curvature;
  for (const auto &[index, its] : other.nodes) {
    OfNode &own = nodes[index];
    own.base += its.base;
    own.apex += its.apex;
    own.gradient += its.gradient;
  }
  faces.insert(faces.end(), other.faces.begin(), other.faces.end());
}

GapCell GapSums::cell(const GapCell::Key &key, const Skin &skin, const Positions &positions,
                      double cell_area) const {
  GapCell result;
  result.key = key;
  result.node = node;
  result.dimension = skin.dimension;
  result.area = cell_area;
  result.face_areas = {areas.base, areas.apex};
  result.depth = weight / cover;
  result.allowed_overlap = -bulge / weight;
  result.size = std::numeric_limits<double>::infinity();
  for (const unsigned int face : faces)
    result.size = std::min(result.size, skin.faces[face].size);

  const Vector3 up = normal / normal.norm();
  const Matrix3 axes = identity_matrix();
  Vector3 first = cross_product_3d(up, axes[std::abs(up[2]) < 0.9 ? 2 : 0]);
  first /= first.norm();
  const Vector3 second = skin.dimension == 3 ? cross_product_3d(up, first) : Vector3();
  for (const auto &[index, sums] : nodes)
    result.links.push_back({index,
                            sums.base / weight,
                            sums.apex / weight,
                            {sums.gradient * first / weight, sums.gradient * second / weight}});

  const auto [along, across] = result.shape(positions).axes;
  const double scale =
      std::pow(cell_area / cross_product_3d(along, across).norm(), 1.0 / (skin.dimension - 1));
  for (GapCell::Link &link : result.links)
    link.axes = {scale * link.axes[0], scale * link.axes[1]};
  result.meshed = result.shape(positions);
  const std::array<Vector3, 2> &base = result.meshed.axes;
  for (unsigned int k = 0; k + 1 < skin.dimension; ++k) {
    result.slope[k] = -bulge_gradient * base[k] / weight;
    for (unsigned int l = 0; l + 1 < skin.dimension; ++l)
      result.curvature[k][l] =
          base[k] * (curvature + transpose(curvature)) * base[l] / (2 * weight);
  }
  return result;
}

} // namespace tertium
