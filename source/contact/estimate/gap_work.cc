#include "contact/estimate/gap_work.h"

namespace tertium {
namespace {

/// A lasting force below this share of the whole is lost in the error of the sensitivities.
constexpr double lasting_noise = 0.03;

/// Below this J a cell acts as a barrier, so a force on its nodes stays as the medium softens.
constexpr double flat_jacobian = 0.02;

/// Lumping tilts the force at a corner by up to this angle.
constexpr double slant_noise = 0.01;

/// The width that closes by itself is only known to first order.
constexpr double closing_margin = 1.5;

} // namespace

GapWork find_gap_work(const MediumSurface &surface, const VertexStates &states, double widest,
                      double exponent) {
  GapWork work;
  Matrix3 shear; // Of both sides, whose forces and normals are both opposed.
  double closing = 0;
  double most = -1;
  for (std::size_t v = 0; v < surface.vertices.size(); ++v) {
    const MediumSurface::Vertex &vertex = surface.vertices[v];
    const Vector3 &lasting_force = states.lasting_forces[v].vector;
    const double whole = vertex.share * states.forces[v].vector.norm();
    const double lasting =
        std::max(0.0, vertex.share * lasting_force.norm() - lasting_noise * whole);
    const Vector3 normal = vertex.area / vertex.area.norm();
    const double gap = std::clamp(vertex.clearance, 0.0, widest);
    const bool is_flat = !surface.is_meshed && states.jacobians[v] < flat_jacobian;

    // Flat cells pass forces that balance each other nearby, and those do not move the parts.
    if (is_flat)
      work.through_flat_cells += std::copysign(lasting * gap, lasting_force * normal);
    else
      work.through_soft_cells += lasting * gap;
    const double drag = is_flat && !vertex.is_supported
                            ? lasting * std::max(0.0, vertex.slant_of(lasting_force) - slant_noise)
                            : 0;
    work.drag += drag;
    if (const Vector3 across = vertex.contact_normal(); !vertex.is_supported)
      shear +=
          vertex.share * outer_product(lasting_force - (lasting_force * across) * across, across);
    work.overlapping += vertex.gap < 0 ? -lasting * vertex.gap : 0;
    work.carried += whole;
    work.mean_jacobian += lasting * states.jacobians[v];
    closing += lasting_force * states.motions[v].vector;
    if (const double here = (lasting + lasting_noise * whole) * gap + drag * widest; here > most) {
      most = here;
      work.place = vertex.position;
    }
  }
  const MPI_Comm communicator = surface.communicator;
  sum_over_ranks(communicator, work.carried, work.through_soft_cells, work.through_flat_cells,
                 work.overlapping, work.drag, work.mean_jacobian, closing);
  work.place = item_of_least(communicator, -most, work.place);
  work.drag = std::min(work.drag, dealii::Utilities::MPI::sum(shear, communicator).norm());
  work.through_flat_cells = std::abs(work.through_flat_cells);
  work.mean_jacobian = ratio(work.mean_jacobian, work.carried);

  const double staying =
      std::max(0.0, 1 - ratio(closing_margin * exponent * std::abs(closing),
                              work.through_soft_cells + work.through_flat_cells));
  work.through_soft_cells *= staying;
  work.through_flat_cells *= staying;
  return work;
}

} // namespace tertium
