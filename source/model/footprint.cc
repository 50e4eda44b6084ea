#include "model/footprint.h"

#include <algorithm>
#include <cmath>

namespace tertium {
namespace {

/// Cells or faces, by their nodes.
using NodeLists = std::vector<const std::vector<unsigned int> *>;

double node_distance(const Mesh &mesh, unsigned int first, unsigned int second) {
  const Coordinates &a = mesh.nodes[first], &b = mesh.nodes[second];
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return values.empty() ? 0 : *middle;
}

Footprint footprint_of_lists(const Mesh &mesh, const NodeLists &lists, bool are_faces) {
  constexpr std::size_t most_points = 12;
  if (lists.empty())
    return {};
  Footprint footprint;
  footprint.extent.low = footprint.extent.high = mesh.nodes[lists.front()->front()];
  std::vector<double> sizes;
  std::vector<unsigned int> nodes;
  for (const std::vector<unsigned int> *list : lists) {
    for (const unsigned int node : *list)
      footprint.extent.add(mesh.nodes[node]);
    sizes.push_back(node_distance(mesh, list->front(), list->at(1)));
    nodes.insert(nodes.end(), list->begin(), are_faces ? list->end() : list->begin() + 1);
  }
  footprint.cell_size = median_of(sizes);
  const std::size_t n_points = std::min(most_points, nodes.size());
  for (std::size_t k = 0; k < n_points; ++k)
    footprint.points.push_back(mesh.nodes[nodes[(2 * k + 1) * nodes.size() / (2 * n_points)]]);
  return footprint;
}

} // namespace

Footprint footprint_of(const Mesh &mesh, const std::vector<unsigned int> &face_groups,
                       const std::vector<unsigned int> &regions) {
  NodeLists lists;
  for (const unsigned int group : face_groups)
    for (const std::vector<unsigned int> &face : mesh.face_groups[group].faces)
      lists.push_back(&face);
  for (const unsigned int region : regions)
    for (const unsigned int cell : mesh.regions[region].cells)
      lists.push_back(&mesh.cells[cell].nodes);
  if (face_groups.empty() && regions.empty())
    for (const MeshCell &cell : mesh.cells)
      lists.push_back(&cell.nodes);
  return footprint_of_lists(mesh, lists, !face_groups.empty());
}

Footprint footprint_of_cells(const Mesh &mesh, const std::vector<unsigned int> &cells) {
  NodeLists lists;
  for (const unsigned int cell : cells)
    lists.push_back(&mesh.cells[cell].nodes);
  return footprint_of_lists(mesh, lists, false);
}

double typical_diameter(const Mesh &mesh, const std::vector<unsigned int> &cells) {
  std::vector<double> sizes;
  for (const unsigned int cell : cells) {
    double &size = sizes.emplace_back();
    for (const unsigned int first : mesh.cells[cell].nodes)
      for (const unsigned int second : mesh.cells[cell].nodes)
        size = std::max(size, node_distance(mesh, first, second));
  }
  return median_of(sizes);
}

} // namespace tertium
