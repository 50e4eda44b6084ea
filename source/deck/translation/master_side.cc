#include "deck/translation/master_side.h"

#include "mesh/cell_geometry.h"

namespace tertium {

double mean_size(const DeckMesh &mesh, const ElementFaces &faces) {
  double area = 0;
  for (const ElementFace &face : faces)
    area += length(mesh.area_of(face)) / static_cast<double>(faces.size());
  return mesh.dimension == 2 ? area : std::sqrt(area);
}

MasterSide::MasterSide(const DeckMesh &mesh, const ElementFaces &faces) : mesh(mesh) {
  constexpr double margin = 0.1; // for a curved face between its nodes
  std::vector<std::pair<dealii::BoundingBox<3>, ElementFace>> boxes;
  for (const ElementFace &face : faces) {
    std::vector<Point3> points;
    for (const unsigned int node : mesh.nodes_of(face))
      points.emplace_back(vector_of(mesh.nodes.at(node)));
    boxes.emplace_back(points, face).first.extend(margin * mean_size(mesh, {face}));
  }
  tree = dealii::pack_rtree(boxes);
}

std::optional<MasterSide::Foot> MasterSide::foot_on(const ElementFace &face,
                                                    const Vector3 &point) const {
  constexpr double greatest_excess = 0.05; // in reference coordinates
  constexpr double least_weight = 1e-4;
  constexpr unsigned int n_projections = 3;
  const DeckMesh::Element &element = mesh.elements.at(face.first);
  const ElementMap map = mesh.map_of(element);
  const Numbers own = mesh.nodes_of(face);

  // To drop the element's other nodes moves a point onto the face, as often as it takes.
  Foot foot{{}, face, 0};
  Vector3 place = point;
  for (unsigned int count = 0; count < n_projections; ++count) {
    const auto reference = map.reference_of({place[0], place[1], place[2]});
    if (!reference || (count > 0 && map.excess(*reference) > greatest_excess))
      return std::nullopt;
    const std::vector<double> weights = map.weights(*reference);
    foot.weights.clear();
    double sum = 0;
    for (std::size_t a = 0; a < weights.size(); ++a)
      if (std::count(own.begin(), own.end(), element.nodes[a]) > 0 &&
          std::abs(weights[a]) > least_weight) {
        foot.weights[element.nodes[a]] += weights[a];
        sum += weights[a];
      }
    place = 0;
    for (auto &[node, weight] : foot.weights)
      place += (weight /= sum) * vector_of(mesh.nodes.at(node));
  }

  const auto reference = map.reference_of({place[0], place[1], place[2]});
  if (!reference || foot.weights.empty())
    return std::nullopt;
  foot.distance = (place - point).norm();
  foot.excess = std::max(0.0, map.excess(*reference));
  return foot;
}

std::optional<MasterSide::Foot> MasterSide::foot_of(const Vector3 &point, double reach) const {
  dealii::BoundingBox<3> around(std::vector{Point3(point)});
  around.extend(reach);
  std::vector<std::pair<dealii::BoundingBox<3>, ElementFace>> near;
  tree.query(boost::geometry::index::intersects(around), std::back_inserter(near));

  // A face that the point lies over comes before one that it lies just beside.
  std::optional<Foot> best;
  for (const auto &entry : near)
    if (std::optional<Foot> foot = foot_on(entry.second, point);
        foot && foot->distance <= reach &&
        (!best || foot->distance + foot->excess * reach < best->distance + best->excess * reach))
      best = std::move(foot);
  return best;
}

} // namespace tertium
