#include "contact/drawn/drawn_sides.h"

#include "base/parallel/collective.h"
#include "contact/search/periodic_images.h"
#include "discretization/geometry.h"

#include <numeric>

namespace tertium {

DrawnGapSides::DrawnGapSides(const Space &space, const Conditions &conditions, unsigned int medium)
    : model(space.model) {
  for (const unsigned int index : surface_faces(space, conditions, medium)) {
    const Face &face = space.faces[index];
    Record &record = records.emplace_back(
        Record{make_patch(space, face, nullptr), face.neighbour_domain, 0, {}, {}, true});
    for (const unsigned int a : space.reference(face).nodes) {
      const Node &node = space.node(space.cells[face.cell], a);
      record.positions[record.n_nodes] = node.position;
      record.temperatures[record.n_nodes++] = space.global_dof(node, space.dimension);
      if (!record.patch.on_solid && !conditions.is_prescribed[node.dofs[temperature_field]])
        record.takes_heat = false;
    }
  }
  records = gather_items(space.communicator, records, true);
  for (const Record &record : records)
    patches.push_back(record.patch);
  origins.resize(patches.size());
  std::iota(origins.begin(), origins.end(), 0);
  const std::vector<PeriodicImage> images = periodic_images(space, conditions, patches);
  add_images(patches, images, nullptr);
  for (const PeriodicImage &image : images)
    origins.push_back(image.patch);
  search.emplace(patches);
  fit_curvatures();
}

void DrawnGapSides::fit_curvatures() {
  constexpr double smooth_cosine = 0.82; // 35°, as for the surfaces of a skin
  std::multimap<GlobalDof, const Patch *> by_node;
  for (const Record &record : records)
    for (unsigned int k = 0; k < record.n_nodes; ++k)
      by_node.emplace(record.temperatures[k], &record.patch);

  // The middle of a triangle's patch is not its centre.
  const auto centre_of = [&](const Patch &patch) {
    const auto &points = patch.points;
    const bool is_triangle = model.dimension() == 3 && points[6] == points[8];
    return is_triangle ? Point3((points[1] + points[3] + points[5]) / 3) : points[4];
  };
  for (const Record &record : records) {
    CurvatureFit &fit = curvatures.emplace_back(centre_of(record.patch), record.patch.normal);
    for (unsigned int k = 0; k < record.n_nodes; ++k)
      for (auto [other, end] = by_node.equal_range(record.temperatures[k]); other != end; ++other)
        if (other->second->normal * record.patch.normal > smooth_cosine)
          fit.add(centre_of(*other->second), other->second->normal);
  }
}

GapSide DrawnGapSides::side_at(const SurfaceSearch::Hit &hit) const {
  const Record &record = records[record_of(hit)];
  const Point3 foot = hit.point - (hit.patch->points[4] - record.patch.points[4]);
  const auto closeness = [&](unsigned int k) { return foot.distance(record.positions[k]); };
  double least = std::numeric_limits<double>::infinity();
  for (unsigned int k = 0; k < record.n_nodes; ++k)
    least = std::min(least, closeness(k));

  // Nodes that are equally near share, so that roundoff picks none.
  GapSide side;
  for (unsigned int k = 0; k < record.n_nodes; ++k)
    if (closeness(k) <= (1 + 1e-6) * least)
      side.nodes.emplace_back(record.temperatures[k], 0);
  for (auto &node : side.nodes)
    node.second = 1 / static_cast<double>(side.nodes.size());
  side.heat_weight = record.takes_heat ? 1 : 0;
  if (record.patch.on_solid) {
    side.emissivity = model.domains[record.domain].emissivity;
    side.heat_weight = model.domains[record.domain].heat_weight;
  }
  return side;
}

std::optional<GapSides> DrawnGapSides::at(const Point3 &point) const {
  const auto crossing = search->gap_through(point);
  if (!crossing)
    return std::nullopt;
  GapSides result{crossing->shape(), {side_at(crossing->near), side_at(crossing->far)}};

  // Each face turns as far as it is soft, so these are the points that will meet.
  const auto compliance = [&](const SurfaceSearch::Hit &hit) {
    return hit.patch->on_solid
               ? 1 / model.domains[records[record_of(hit)].domain].material.moduli.young()
               : 0;
  };
  const Vector3 common = compliance(crossing->far) * crossing->near.patch->normal -
                         compliance(crossing->near) * crossing->far.patch->normal;
  result.shape.normal = common / common.norm();
  const Widening widening =
      curvatures[record_of(crossing->near)].across(result.shape.width, model.is_axisymmetric());
  result.sides[0].area = 1 / widening.mean;
  result.sides[1].area = widening.end / widening.mean;
  return result;
}

} // namespace tertium
