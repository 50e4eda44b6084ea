#include "mesh/distribution/source_geometry.h"

#include "mesh/cell_geometry.h"

#include <algorithm>
#include <cmath>

namespace tertium {

// In reference coordinates, the centre of a refined face that is not in a face of its source cell
// is at least a third of a refined cell away from it.
SourceGeometry::SourceGeometry(const SourceCells &sources, unsigned int refinements)
    : mesh(sources.mesh), memberships(sources.memberships),
      face_tolerance(std::ldexp(0.15, -static_cast<int>(refinements))), curved(mesh.cells.size()),
      has_groups(mesh.cells.size()) {
  for (std::size_t c = 0; c < mesh.cells.size(); ++c)
    curved[c] = mesh.cells[c].nodes.size() > shape_table(mesh.cells[c].shape).n_vertices &&
                CellGeometry(mesh, mesh.cells[c]).is_curved();

  for (const Membership &entry : memberships)
    has_groups[entry.cell] = true;
}

Coordinates SourceGeometry::bulge(unsigned int cell, const Coordinates &point) const {
  const CellGeometry geometry(mesh, mesh.cells[cell]);
  return geometry.bulge(geometry.reference_point(point));
}

std::vector<unsigned int> SourceGeometry::face_groups(unsigned int cell,
                                                      const Coordinates &centre) const {
  const MeshCell &source = mesh.cells[cell];
  const ShapeFacts &table = shape_table(source.shape);
  const ShapeValues basis(source.shape, table.n_vertices,
                          CellGeometry(mesh, source).reference_point(centre));
  std::vector<unsigned int> groups;
  auto entry = std::partition_point(memberships.begin(), memberships.end(),
                                    [&](const Membership &other) { return other.cell < cell; });
  for (; entry != memberships.end() && entry->cell == cell; ++entry) {
    double distance = 1;
    for (const unsigned int vertex : table.faces[entry->face])
      distance -= basis.values[vertex];
    if (distance < face_tolerance)
      groups.push_back(entry->group);
  }
  return groups;
}

} // namespace tertium
