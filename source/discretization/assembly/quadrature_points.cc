#include "discretization/assembly/quadrature_points.h"

#include "base/parallel/collective.h"

namespace tertium {

QuadraturePoints::QuadraturePoints(const Space &space)
    : space(space), subdivisions(space.model.domains.size()) {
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
  maps.clear();
  volume = 0;
  collectively(space.communicator, [&] {
    for (const Cell &cell : space.cells) {
      const ShapeTable &table = rule(cell);
      const CellPositions positions(space, cell);
      first_points.push_back(maps.size());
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
}

const ShapeTable &QuadraturePoints::rule(const Cell &cell) const {
  const std::vector<ShapeTable> &closed = cell.element->lobatto;
  return space.model.domains[cell.domain].lobatto
             ? closed[std::min<std::size_t>(subdivisions[cell.domain], closed.size() - 1)]
             : cell.element->open_rule(space.model.domains[cell.domain].material);
}

} // namespace tertium
