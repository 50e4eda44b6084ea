#include "output/contact_surface.h"

#include "output/medium_surface.h"

namespace tertium {

ContactSurface evaluate_surface(ContactSystem &system, const double *state, unsigned int medium,
                                std::vector<double> &initial_gaps) {
  // A gap is open where it keeps more than this share of its initial width.
  constexpr double open_share = 0.1;

  const MediumSurface shape(system, state, medium);
  if (initial_gaps.empty())
    initial_gaps = shape.initial_gaps();
  const std::vector<MediumSurface::Values> forces =
      shape.lump(system.medium_forces(state, medium, system.moduli(medium)));
  ContactSurface surface{medium, {}, shape.faces, {}};
  ContactSurface::Totals &totals = surface.totals;
  totals.min_gap = shape.min_gap;
  std::vector<double> cavity_pressures;
  std::vector<double> heat_fluxes;
  for (std::size_t index = 0; index < forces.size(); ++index) {
    const MediumSurface::Vertex &vertex = shape.vertices[index];
    const Vector3 &force = forces[index].vector;
    cavity_pressures.push_back(vertex.cavity_pressure);
    heat_fluxes.push_back(-forces[index].scalar / vertex.scalar_area);
    totals.force += vertex.share * (force - vertex.cavity_pressure * vertex.area).norm();
    if (std::isnan(vertex.gap) || vertex.gap > open_share * initial_gaps[index])
      totals.open_force += vertex.share * force.norm();
  }

  const std::vector<double> pressures = shape.pressures(forces);
  cavity_pressures = shape.smoothed(cavity_pressures);
  heat_fluxes = shape.smoothed(heat_fluxes);
  for (std::size_t index = 0; index < forces.size(); ++index) {
    const MediumSurface::Vertex &vertex = shape.vertices[index];
    surface.vertices.push_back({vertex.position, vertex.deformed - vertex.position,
                                pressures[index] + cavity_pressures[index], vertex.gap,
                                heat_fluxes[index]});
    totals.max_pressure = std::max(totals.max_pressure, surface.vertices.back().pressure);
  }
  MPI_Bcast(&totals, sizeof(totals), MPI_BYTE, 0, system.space.communicator);
  return surface;
}

} // namespace tertium
