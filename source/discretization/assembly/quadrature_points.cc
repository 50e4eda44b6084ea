#include "discretization/assembly/quadrature_points.h"

#include "base/collective.h"
#include "discretization/periodic_images.h"

namespace tertium {

QuadraturePoints::QuadraturePoints(const Space &space, const Conditions &conditions)
    : space(space), conditions(conditions), subdivisions(space.model.domains.size()),
      least_gaps(subdivisions.size(), std::numeric_limits<double>::infinity()) {
  place_points();
}

bool QuadraturePoints::subdivide(const Tuning &tuning) {
  bool has_changed = false;
  for (std::size_t domain = 0; domain < tuning.size(); ++domain)
    if (const unsigned int wanted = tuning[domain].subdivisions;
        std::exchange(subdivisions[domain], wanted) != wanted)
      has_changed = true;
  if (has_changed)
    place_points();
  return has_changed;
}

void QuadraturePoints::place_points() {
  const Model &model = space.model;
  first_points.clear();
  first_medium_points.clear();
  maps.clear();
  gaps.clear();
  volume = 0;
  collectively(space.communicator, [&] {
    for (const Cell &cell : space.cells) {
      const ShapeTable &table = rule(cell);
      const CellPositions positions(space, cell);
      first_points.push_back(maps.size());
      first_medium_points.push_back(gaps.size());
      if (model.domains[cell.domain].is_medium())
        gaps.resize(gaps.size() + table.size());
      for (unsigned int q = 0; q < table.size(); ++q) {
        maps.push_back(positions.geometry(table, q));
        volume += cell.owned ? maps.back().volume : 0;
        if (!(maps.back().volume > 0))
          throw InputError(model.domains[cell.domain].where,
                           "The undeformed mesh has a flat or folded cell at " +
                               point_text(positions.position(table, q), space.dimension) +
                               ". Mend the mesh there, so that every corner is below 180°.");
      }
    }
  });
  for (unsigned int domain = 0; domain < model.domains.size(); ++domain) {
    const Material &material = model.domains[domain].material;
    if (model.domains[domain].is_meshed)
      take_meshed_gaps(domain);
    else if (model.thermal && material.is_medium() && material.conductivity_law->needs_gap())
      measure_gaps(domain);
  }
}

void QuadraturePoints::measure_gaps(unsigned int medium) {
  std::vector<Patch> patches;
  for (const unsigned int face : surface_faces(space, conditions, medium))
    patches.push_back(make_patch(space, space.faces[face], nullptr));
  patches = gather_items(space.communicator, patches, true);
  add_images(patches, periodic_images(space, conditions, patches), nullptr);
  const SurfaceSearch search(patches);
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (cell.domain != medium)
      continue;
    const CellPositions positions(space, cell);
    const ShapeTable &table = rule(cell);

    // With nothing opposite, the point lies in open gas.
    const GapShape open{identity_matrix()[0], space.model.extent};
    for (unsigned int q = 0; q < table.size(); ++q) {
      const auto crossing = search.gap_through(positions.position(table, q));
      gaps[first_medium_points[index] + q] = crossing ? crossing->shape() : open;
    }
  }

  double least = std::numeric_limits<double>::infinity();
  for_each_gap(medium,
               [&](const Cell &, const GapShape &gap) { least = std::min(least, gap.width); });
  note_least_gap(medium, dealii::Utilities::MPI::min(least, space.communicator));
}

template <typename Visit>
void QuadraturePoints::for_each_gap(unsigned int medium, const Visit &visit) {
  for (unsigned int index = 0; index < space.cells.size(); ++index)
    if (const Cell &cell = space.cells[index]; cell.domain == medium)
      for (unsigned int q = 0; q < rule(cell).size(); ++q)
        visit(cell, gaps[first_medium_points[index] + q]);
}

void QuadraturePoints::take_meshed_gaps(unsigned int medium) {
  const GapMesher::Medium &meshed = space.gaps.mesher().medium(medium);
  const double least = space.model.domains[medium].chose_stiffness ? space.model.touching_gap()
                                                                   : meshed.least_height;
  const double initial =
      std::isfinite(meshed.initial_gap) ? std::max(meshed.initial_gap, least) : meshed.least_height;
  for_each_gap(medium, [&](const Cell &cell, GapShape &gap) {
    const GapCell &own = space.gaps.mesh->cells[cell.gap_cell];
    gap = {own.meshed.normal,   own.height,      initial / own.height, 0,
           !own.key.is_guard(), own.grip_modulus};
  });
  note_least_gap(medium, initial);
}

void QuadraturePoints::note_least_gap(unsigned int medium, double least) {
  least_gaps[medium] = least;
  if (is_resting(medium))
    for_each_gap(medium, [&](const Cell &, GapShape &gap) { gap.resting_width = least; });
}

bool QuadraturePoints::is_resting(unsigned int medium) const {
  return space.model.domains[medium].chose_stiffness &&
         least_gaps[medium] <= space.model.resting_gap;
}

const ShapeTable &QuadraturePoints::rule(const Cell &cell) const {
  const std::vector<ShapeTable> &closed = cell.element->lobatto;
  return space.model.domains[cell.domain].lobatto
             ? closed[std::min<std::size_t>(subdivisions[cell.domain], closed.size() - 1)]
             : cell.element->gauss;
}

} // namespace tertium
