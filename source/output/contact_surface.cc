#include "output/contact_surface.h"

#include "output/medium_surface.h"

namespace tertium {
namespace {

using Vertices = std::vector<ContactSurface::Vertex>;
using NodalValues = std::vector<MediumSurface::Values>;

/// A gap is open where it keeps more than this share of its initial width.
constexpr double open_gap_share = 0.1;

/// A vertex is in contact if it has this share of the mean pressure.
constexpr double contact_pressure_share = 0.05;

void find_contacts(const MediumSurface &shape, const NodalValues &forces, Vertices &vertices,
                   ContactSurface::Totals &totals) {
  std::vector<double> pushes;
  double sum = 0;
  double moment = 0;
  for (std::size_t index = 0; index < forces.size(); ++index) {
    const MediumSurface::Vertex &vertex = shape.vertices[index];
    pushes.push_back(-forces[index].vector * vertex.contact_normal());
    sum += std::max(0.0, pushes.back());
    moment += std::pow(std::max(0.0, pushes.back()), 2) / vertex.scalar_area;
  }
  sum_over_ranks(shape.communicator, sum, moment);
  for (std::size_t index = 0; index < forces.size() && sum > 0; ++index) {
    const MediumSurface::Vertex &vertex = shape.vertices[index];
    const double pressure = pushes[index] / vertex.scalar_area;
    totals.contact_force += vertex.share * pushes[index];
    if (pressure > contact_pressure_share * moment / sum) {
      vertices[index].status = ContactSurface::Vertex::sliding;
      totals.contact_area += vertex.share * vertex.scalar_area;
    }
  }
}

void add_friction(const Friction &friction, const MediumSurface &shape, Vertices &vertices,
                  ContactSurface &surface) {
  const FrictionOnFaces &on_faces = friction.on_faces.at(surface.medium);
  const NodalValues forces = shape.lump(on_faces.forces);
  const NodalValues bounds = shape.lump(on_faces.bounds);
  const NodalValues sliding = shape.lump(on_faces.sliding);
  const NodalValues slips = shape.sample(friction.slips());
  std::array<std::vector<double>, 4> per_area;
  for (std::size_t index = 0; index < forces.size(); ++index) {
    const MediumSurface::Vertex &vertex = shape.vertices[index];
    for (unsigned int c = 0; c < per_area.size(); ++c)
      per_area[c].push_back(-(c < 3 ? forces[index].vector[c] : forces[index].scalar) /
                            vertex.scalar_area);
    surface.totals.friction_force += vertex.share * forces[index].vector.norm();
  }
  for (std::vector<double> &values : per_area)
    values = shape.smoothed(values);
  for (std::size_t index = 0; index < forces.size(); ++index) {
    ContactSurface::Vertex &vertex = vertices[index];
    vertex.shear_traction = Point3(per_area[0][index], per_area[1][index], per_area[2][index]);
    vertex.heat_flux += per_area[3][index];
    vertex.slip = slips[index].scalar;
    if (vertex.status != vertex.open && 2 * sliding[index].scalar < bounds[index].scalar)
      vertex.status = vertex.stuck;
  }
  surface.totals.friction_work = friction.memory.work[surface.medium];
}

} // namespace

ContactSurface evaluate_surface(ContactSystem &system, const double *state, unsigned int medium,
                                bool is_touching,
                                std::optional<std::vector<double>> &initial_gaps) {
  const MediumSurface shape(system, state, medium);
  if (!initial_gaps)
    initial_gaps = shape.initial_gaps();
  const NodalValues forces = shape.lump(system.medium_forces(state, medium, system.moduli(medium)));
  ContactSurface surface{medium, shape.face_sizes(), {}, {}};
  ContactSurface::Totals &totals = surface.totals;
  totals.min_gap = shape.min_gap;
  std::vector<double> cavity_pressures;
  std::vector<double> heat_fluxes;
  std::array<double, 2> heat_flows{}; // into the solids, and out of them
  for (std::size_t index = 0; index < forces.size(); ++index) {
    const MediumSurface::Vertex &vertex = shape.vertices[index];
    const Vector3 &force = forces[index].vector;
    cavity_pressures.push_back(vertex.cavity_pressure);
    heat_fluxes.push_back(-forces[index].scalar / vertex.scalar_area);
    totals.force += vertex.share * (force - vertex.cavity_pressure * vertex.area).norm();
    if (std::isnan(vertex.gap) || vertex.gap > open_gap_share * (*initial_gaps)[index])
      totals.open_force += vertex.share * force.norm();
  }

  const std::vector<double> pressures = shape.pressures(forces);
  cavity_pressures = shape.smoothed(cavity_pressures);
  heat_fluxes = shape.smoothed(heat_fluxes);
  Vertices vertices;
  for (std::size_t index = 0; index < forces.size(); ++index) {
    const MediumSurface::Vertex &vertex = shape.vertices[index];
    vertices.push_back({vertex.position,
                        vertex.deformed - vertex.position,
                        pressures[index] + cavity_pressures[index],
                        vertex.gap,
                        heat_fluxes[index],
                        {},
                        0,
                        ContactSurface::Vertex::open});
    totals.max_pressure = std::max(totals.max_pressure, vertices.back().pressure);
    heat_flows[forces[index].scalar < 0 ? 0 : 1] += std::abs(forces[index].scalar);
  }
  if (is_touching)
    find_contacts(shape, forces, vertices, totals);
  if (system.space.model.domains[medium].friction.law)
    add_friction(system.friction, shape, vertices, surface);
  sum_over_ranks(shape.communicator, totals.force, totals.open_force, totals.contact_force,
                 totals.contact_area, totals.friction_force, heat_flows[0], heat_flows[1]);
  totals.max_pressure = dealii::Utilities::MPI::max(totals.max_pressure, shape.communicator);
  totals.heat_flow = std::max(heat_flows[0], heat_flows[1]);
  surface.corners = shape.at_corners(vertices);
  return surface;
}

} // namespace tertium
