#include "dynamics/impact.h"

namespace tertium {
namespace {

/// A gap cell touches once it has this share of the stiffness of a cell of the softest solid.
constexpr double touching_stiffness = 0.01;

/// A body, and a surface opposite it.
using SurfacePair = std::pair<unsigned int, unsigned int>;

SurfacePair pair_at(const MeshedMedium &medium, std::size_t point) {
  const GapCell &cell = medium.points()[point].cell;
  return {medium.points().skin().body_at(cell.node), cell.key.opposite_surface};
}

/// As a contact spreads, one node lands after another. Those are no impacts.
std::set<SurfacePair> touching_pairs(const MeshedMedium &medium) {
  const Space &space = medium.system.space;
  std::set<SurfacePair> pairs;
  for (std::size_t k = 0; k < medium.points().size(); ++k)
    if (medium.linearized(k).exact_stiffness * medium.points()[k].cell.size >
        touching_stiffness * space.model.softest_modulus)
      pairs.insert(pair_at(medium, k));
  return united(space.communicator, pairs);
}

} // namespace

double time_to_impact(const MeshedMedia &media, const Vector &velocity, const Vector &acceleration,
                      double least_speed) {
  double time = std::numeric_limits<double>::infinity();
  for (const MeshedMedium &medium : media.all) {
    const std::set<SurfacePair> touching = touching_pairs(medium);
    const auto velocities = medium.points().read(velocity, Reading::direction);
    const auto accelerations = medium.points().read(acceleration, Reading::direction);
    for (std::size_t k = 0; k < velocities.size(); ++k) {
      const GapGeometry &geometry = medium.linearized(k).geometry;
      const double gap = std::max(0.0, geometry.shape.gap);
      const double closing = -dot(geometry.gap_rate, velocities[k]);
      const double square = closing * closing - 2 * gap * dot(geometry.gap_rate, accelerations[k]);
      if (square > least_speed * least_speed && closing + std::sqrt(square) > 0 &&
          touching.count(pair_at(medium, k)) == 0)
        time = std::min(time, 2 * gap / (closing + std::sqrt(square)));
    }
  }
  return dealii::Utilities::MPI::min(time, velocity.get_mpi_communicator());
}

} // namespace tertium
