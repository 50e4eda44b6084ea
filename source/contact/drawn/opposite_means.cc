#include "contact/drawn/opposite_means.h"

#include <algorithm>
#include <numeric>

namespace tertium {
namespace {

/// A gap is flat up to this share of a face, and less and less so up to twice that.
constexpr double flat_gap_share = 0.02;

/// Linear from the nearest corner, along the edges that meet there.
std::array<double, 4> corner_weights(const OppositeMeans::Face &face, const Point3 &point) {
  const auto *first = face.corners.begin();
  const unsigned int nearest =
      std::min_element(first, first + face.n_corners,
                       [&](const Point3 &a, const Point3 &b) {
                         return a.distance_square(point) < b.distance_square(point);
                       }) -
      first;
  const std::array<unsigned int, 2> ends =
      face.n_corners == 4
          ? std::array{nearest ^ 1U, nearest ^ 2U}
          : std::array{(nearest + 1) % face.n_corners, (nearest + 2) % face.n_corners};
  const Vector3 offset = point - first[nearest];
  const Vector3 along = first[ends[0]] - first[nearest];
  const Vector3 across = face.n_corners == 2 ? Vector3({0, 0, 1}) : first[ends[1]] - first[nearest];
  const Vector3 normal = cross_product_3d(along, across);
  std::array<double, 4> weights{};
  weights[ends[1]] = cross_product_3d(along, offset) * normal / normal.norm_square();
  weights[ends[0]] = cross_product_3d(offset, across) * normal / normal.norm_square();
  weights[nearest] = 1 - std::accumulate(weights.begin(), weights.end(), 0.0);
  return weights;
}

} // namespace

OppositeMeans::OppositeMeans(MPI_Comm communicator, std::vector<Face> own_faces,
                             const std::vector<double> &areas, const DistributedSurface::Hits &hits)
    : communicator(communicator), faces(std::move(own_faces)) {
  for (unsigned int vertex = 0; vertex < hits.size(); ++vertex)
    if (const auto &hit = hits[vertex]; hit && hit->on_solid)
      if (const double flatness = std::min(1.0, 2 - hit->distance / (flat_gap_share * hit->size));
          flatness > 0) {
        links.push_back({vertex, flatness / 2, {}});
        addresses.push_back(hit->address);
      }
  const std::vector<Face> seen = fetch_items(communicator, faces, addresses);
  for (std::size_t k = 0; k < links.size(); ++k)
    if (seen[k].n_corners > 0)
      links[k].weights = corner_weights(seen[k], hits[links[k].vertex]->point);

  // Much larger faces would blur what the smaller ones show.
  const std::vector<double> opposite_areas = opposite_values(areas);
  for (std::size_t k = 0; k < links.size(); ++k) {
    const auto [less, more] = std::minmax(areas[links[k].vertex], opposite_areas[k]);
    links[k].share *= std::max(0.0, less / more);
  }
}

std::vector<double> OppositeMeans::opposite_values(const std::vector<double> &values) const {
  std::vector<CornerValues> own(faces.size());
  for (std::size_t face = 0; face < faces.size(); ++face)
    for (unsigned int corner = 0; corner < faces[face].n_corners; ++corner)
      own[face][corner] = values[faces[face].vertices[corner]];
  const std::vector<CornerValues> seen = fetch_items(communicator, own, addresses);
  std::vector<double> opposite;
  opposite.reserve(links.size());
  for (std::size_t k = 0; k < links.size(); ++k)
    opposite.push_back(
        std::inner_product(seen[k].begin(), seen[k].end(), links[k].weights.begin(), 0.0));
  return opposite;
}

std::vector<double> OppositeMeans::operator()(std::vector<double> values, double parity) const {
  const std::vector<double> opposite = opposite_values(values);
  for (std::size_t k = 0; k < links.size(); ++k)
    values[links[k].vertex] += links[k].share * (parity * opposite[k] - values[links[k].vertex]);
  return values;
}

} // namespace tertium
