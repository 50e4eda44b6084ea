#include "contact/contact_surface.h"

#include "contact/medium/medium_surface.h"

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
  double sum = 0;
  double moment = 0;
  for (std::size_t index = 0; index < forces.size(); ++index) {
    const double push = std::max(0.0, forces[index].push);
    sum += push;
    moment += push * push / shape.vertices[index].scalar_area;
  }
  sum_over_ranks(shape.communicator, sum, moment);
  const std::vector<double> covered = shape.covered_areas();
  for (std::size_t index = 0; index < forces.size() && sum > 0; ++index) {
    const MediumSurface::Vertex &vertex = shape.vertices[index];
    totals.contact_force += vertex.share * forces[index].push;
    if (vertices[index].raw_pressure > contact_pressure_share * moment / sum) {
      vertices[index].status = ContactSurface::Vertex::sliding;
      vertices[index].closed_area = vertex.share * covered[index];
      totals.contact_area += vertices[index].closed_area;
    }
  }
}

void add_friction(const Friction &friction, const MediumSurface &shape, Vertices &vertices,
                  ContactSurface &surface) {
  const FrictionOnFaces &on_faces = friction.on_faces.at(surface.medium);
  const NodalValues forces = shape.lump(on_faces.forces);
  const NodalValues heat_flows = shape.lump_nodal(on_faces.heat_flows);
  const NodalValues bounds = shape.lump_nodal(on_faces.bounds);
  const NodalValues sliding = shape.lump_nodal(on_faces.sliding);
  const NodalValues slips = shape.sample(friction.slips());
  std::array<std::vector<double>, 4> per_area;
  for (std::size_t index = 0; index < forces.size(); ++index) {
    const MediumSurface::Vertex &vertex = shape.vertices[index];
    for (unsigned int c = 0; c < per_area.size(); ++c)
      per_area[c].push_back((c < 3 ? -forces[index].vector[c] : heat_flows[index].scalar) /
                            vertex.scalar_area);
    surface.totals.friction_force += vertex.share * forces[index].vector.norm();
  }
  for (std::vector<double> &values : per_area)
    values = shape.smoothed(values);
  for (unsigned int c = 0; c < 3; ++c)
    per_area[c] = shape.mean_of_sides(per_area[c], -1);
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

PartContacts split_by_parts(const ContactSystem &system, unsigned int medium,
                            const MediumSurface &shape, const MediumForces &forces,
                            const Vertices &vertices) {
  const Domain &domain = system.space.model.domains[medium];
  PartContacts contacts(system.space.model, domain.name);
  shape.add_passed(forces, contacts);
  if (domain.friction.law)
    shape.add_passed(system.friction.on_faces.at(medium).forces, contacts);
  for (std::size_t index = 0; index < vertices.size(); ++index)
    if (const MediumSurface::Vertex &vertex = shape.vertices[index];
        vertices[index].status != ContactSurface::Vertex::open)
      contacts.add(vertex.solid, vertex.opposite_solid,
                   {{}, vertices[index].closed_area, 0, vertices[index].pressure, vertex.position});
  contacts.sum_over_ranks(shape.communicator);
  return contacts;
}

} // namespace

ContactSurface evaluate_surface(ContactSystem &system, const Vector &state, unsigned int medium,
                                bool is_touching) {
  const std::unique_ptr<const MediumSurface> made = system.medium(medium).surface(state);
  const MediumSurface &shape = *made;
  const MediumForces in_medium = system.medium_forces(state, medium, system.moduli(medium));
  const NodalValues forces = shape.lump(in_medium);
  ContactSurface surface{medium, shape.is_meshed, shape.face_sizes(), {}, {}, {}};
  ContactSurface::Totals &totals = surface.totals;
  totals.open_force = shape.force_where_open(in_medium, open_gap_share);
  std::vector<double> cavity_pressures;
  std::vector<double> heat_fluxes;
  std::array<double, 2> heat_flows{}; // into the solids, and out of them
  for (std::size_t index = 0; index < forces.size(); ++index) {
    const MediumSurface::Vertex &vertex = shape.vertices[index];
    const Vector3 &force = forces[index].vector;
    cavity_pressures.push_back(vertex.cavity_pressure);
    heat_fluxes.push_back(-forces[index].scalar / vertex.scalar_area);
    totals.force += vertex.share * (force - vertex.cavity_pressure * vertex.area).norm();
  }

  const std::vector<double> pressures = shape.pressures(forces);
  cavity_pressures = shape.smoothed(cavity_pressures);
  heat_fluxes = shape.smoothed(heat_fluxes);
  Vertices vertices;
  for (std::size_t index = 0; index < forces.size(); ++index) {
    const MediumSurface::Vertex &vertex = shape.vertices[index];
    ContactSurface::Vertex &shown = vertices.emplace_back();
    shown.position = vertex.position;
    shown.displacement = vertex.deformed - vertex.position;
    shown.pressure = pressures[index] + cavity_pressures[index];
    shown.heat_flux = heat_fluxes[index];
    shown.opposite_solid = vertex.opposite_solid;
    shown.key = vertex.key;
    shown.is_secondary = vertex.is_secondary;
    shown.raw_pressure = forces[index].push / vertex.scalar_area;
    shown.cavity_pressure = cavity_pressures[index];
    shown.area = vertex.share;
    totals.max_pressure = std::max(totals.max_pressure, shown.pressure);
    heat_flows[forces[index].scalar < 0 ? 0 : 1] += std::abs(forces[index].scalar);
  }
  if (is_touching)
    find_contacts(shape, forces, vertices, totals);
  if (system.space.model.domains[medium].friction.law)
    add_friction(system.friction, shape, vertices, surface);
  surface.by_parts.emplace(split_by_parts(system, medium, shape, in_medium, vertices));
  sum_over_ranks(shape.communicator, totals.force, totals.contact_force, totals.contact_area,
                 totals.friction_force, heat_flows[0], heat_flows[1]);
  totals.max_pressure = dealii::Utilities::MPI::max(totals.max_pressure, shape.communicator);
  totals.heat_flow = std::max(heat_flows[0], heat_flows[1]);
  surface.corners = shape.at_corners(vertices);
  const std::vector<double> areas = shape.corner_areas();
  const std::vector<unsigned int> solids = shape.corner_solids();
  const auto [gaps, least_gap] = shape.pointwise_gaps();
  for (std::size_t corner = 0; corner < areas.size(); ++corner) {
    surface.corners[corner].area *= areas[corner];
    surface.corners[corner].gap = gaps[corner];
    surface.corners[corner].solid = solids[corner];
  }
  totals.min_gap = least_gap;
  return surface;
}

} // namespace tertium
