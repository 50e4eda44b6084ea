#include "model/loads/placed_load.h"

#include <algorithm>
#include <cmath>

namespace tertium {
namespace {

PlacedLoad place_at(const Model &model, const Load &load, const Point3 &point) {
  return {&load, {point[0], point[1], point[2], {0, model.end_time}}, model.extent, {point}};
}

PlacedLoad place_on(const Model &model, const Load &load, const Footprint &footprint) {
  PlacedLoad placed = place_at(model, load, {});
  if (footprint.points.empty() || !load.varies_in_space())
    return placed;
  for (unsigned int i = 0; i < 3; ++i)
    placed.box[i] = {footprint.extent.low[i], footprint.extent.high[i]};
  placed.cell_size = footprint.cell_size / std::pow(2, model.refinements);
  placed.points.clear();
  for (const Coordinates &point : footprint.points)
    placed.points.push_back(point_at(point));
  return placed;
}

} // namespace

FormulaBounds::Enclosure PlacedLoad::at(double time) const {
  return bounds_of(load->expression).over({box[0], box[1], box[2], time});
}

PlacedLoad place_load(const Model &model, const Load &load, const Place &place) {
  return place.point ? place_at(model, load, *place.point) : place_on(model, load, place.footprint);
}

PlacedLoad place_load(const Model &model, const Load &load, const Domain &domain) {
  return place_on(model, load, domain.footprint);
}

std::vector<PlacedLoad> place_loads(const Model &model) {
  std::vector<PlacedLoad> all;
  const auto add = [&](const Load &load, const auto &place) {
    if (load)
      all.push_back(place_load(model, load, place));
  };
  for (const Boundary &boundary : model.boundaries) {
    for (const Load *load :
         {&boundary.normal_displacement, &boundary.pressure, &boundary.convection,
          &boundary.ambient_temperature, &boundary.right_side})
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
