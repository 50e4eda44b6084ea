#include "contact/estimate/penetration.h"

#include "base/parallel/collective.h"
#include "contact/estimate/gap_work.h"

namespace tertium {

void add_penetration(const ContactSurface &surface, MPI_Comm communicator, Assessment &assessment) {
  MediumError &error = assessment.media[surface.medium];
  const double deepest = -surface.totals.min_gap;
  if (!surface.is_meshed || !error.is_touching || !(deepest > 0))
    return;

  // Unlike faces lie a little apart here and overlap there, and that evens out.
  double force = 0;
  double work = 0;
  double most = -std::numeric_limits<double>::infinity();
  Point3 place;
  for (const ContactSurface::Vertex &corner : surface.corners)
    if (corner.status != ContactSurface::Vertex::open && std::isfinite(corner.gap)) {
      const double own = -corner.raw_pressure * corner.area * std::min(corner.gap, deepest);
      force += corner.raw_pressure * corner.area;
      work += own;
      if (own > most) {
        most = own;
        place = corner.position;
      }
    }
  sum_over_ranks(communicator, force, work);
  place = item_of_least(communicator, -most, place);

  // A narrow contact bears its load where it is deepest, which may be between the vertices.
  const double depth = std::max(ratio(work, force), (1 - error.resolution) * deepest / 2);
  error.from_penetration = std::min(1.0, ratio(depth, assessment.peak_deformation));
  if (error.from_penetration > error.total) {
    error.total = error.from_penetration;
    error.place = place;
  }
}

} // namespace tertium
