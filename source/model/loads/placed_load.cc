#include "model/loads/placed_load.h"

#include <algorithm>
#include <cmath>

namespace tertium {
namespace {

/// Cells or faces, by their nodes.
using NodeLists = std::vector<const std::vector<unsigned int> *>;

PlacedLoad place_at(const Model &model, const Load &load, const Point3 &point) {
  return {&load, {point[0], point[1], point[2], {0, model.end_time}}, model.extent, {point}};
}

PlacedLoad place_on(const Model &model, const Load &load, const NodeLists &lists, bool are_faces) {
  constexpr std::size_t most_points = 12;
  if (lists.empty())
    return place_at(model, load, {});
  const auto position = [&](unsigned int node) {
    const auto &[x, y, z] = model.mesh.nodes[node];
    return Point3(x, y, z);
  };
  PlacedLoad placed = place_at(model, load, position(lists.front()->front()));
  std::vector<double> sizes;
  std::vector<unsigned int> nodes;
  for (const std::vector<unsigned int> *list : lists) {
    for (const unsigned int node : *list)
      for (unsigned int i = 0; i < 3; ++i)
        placed.box[i] = hull(placed.box[i], model.mesh.nodes[node][i]);
    sizes.push_back(position(list->front()).distance(position(list->at(1))));
    nodes.insert(nodes.end(), list->begin(), are_faces ? list->end() : list->begin() + 1);
  }
  const auto middle = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() / 2);
  std::nth_element(sizes.begin(), middle, sizes.end());
  placed.cell_size = *middle / std::pow(2, model.refinements);
  placed.points.resize(std::min(most_points, nodes.size()));
  for (std::size_t k = 0; k < placed.points.size(); ++k)
    placed.points[k] = position(nodes[(2 * k + 1) * nodes.size() / (2 * placed.points.size())]);
  return placed;
}

} // namespace

FormulaBounds::Enclosure PlacedLoad::at(double time) const {
  return bounds_of(load->expression).over({box[0], box[1], box[2], time});
}

PlacedLoad place_load(const Model &model, const Load &load, const Place &place) {
  if (place.point || !load.varies_in_space())
    return place_at(model, load, place.point.value_or(Point3()));
  const Mesh &mesh = model.mesh;
  NodeLists lists;
  for (const unsigned int group : place.face_groups)
    for (const std::vector<unsigned int> &face : mesh.face_groups[group].faces)
      lists.push_back(&face);
  for (const unsigned int region : place.regions)
    for (const unsigned int cell : mesh.regions[region].cells)
      lists.push_back(&mesh.cells[cell].nodes);
  if (place.face_groups.empty() && place.regions.empty())
    for (const MeshCell &cell : mesh.cells)
      lists.push_back(&cell.nodes);
  return place_on(model, load, lists, !place.face_groups.empty());
}

PlacedLoad place_load(const Model &model, const Load &load, const Domain &domain) {
  NodeLists lists;
  if (load.varies_in_space())
    for (std::size_t cell = 0; cell < model.mesh.cells.size(); ++cell)
      if (&model.domains[model.cell_domains[cell]] == &domain)
        lists.push_back(&model.mesh.cells[cell].nodes);
  return place_on(model, load, lists, false);
}

std::vector<PlacedLoad> place_loads(const Model &model) {
  std::vector<PlacedLoad> all;
  const auto add = [&](const Load &load, const auto &place) {
    if (load)
      all.push_back(place_load(model, load, place));
  };
  for (const Boundary &boundary : model.boundaries) {
    for (const Load *load : {&boundary.normal_displacement, &boundary.pressure,
                             &boundary.convection, &boundary.ambient_temperature})
      add(*load, boundary);
    for (unsigned int c = 0; c <= model.dimension(); ++c) {
      add(boundary.prescribed[c], boundary);
      add(boundary.flux[c], boundary);
    }
    for (const Load &load : boundary.force)
      add(load, boundary);
  }
  for (const Domain &domain : model.domains) {
    add(domain.heat_source, domain);
    add(domain.cavity_pressure, domain);
    for (const Load &load : domain.body_force)
      add(load, domain);
  }
  const auto [motions, forces, moments] = model.drives();
  for (const std::vector<const Load *> *loads : {&motions, &forces, &moments})
    for (const Load *load : *loads)
      all.push_back(place_at(model, *load, {}));
  for (const Load &load : model.periodicity.gradients)
    if (load)
      all.push_back(place_at(model, load, {}));
  return all;
}

} // namespace tertium
