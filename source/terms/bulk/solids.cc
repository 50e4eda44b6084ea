#include "terms/bulk/solids.h"

#include "base/parallel/collective.h"

namespace tertium {

Solids::Solids(const Space &space, const QuadraturePoints &points, HistoryStore &history)
    : MaterialCells(space, points, history,
                    [](const Domain &domain) { return !domain.is_medium(); }),
      bound(space, points) {
  drift.emplace(space, points);
}

void Solids::begin(const Instant &instant) {
  MaterialCells::begin(instant);
  drift->reset();
}

double Solids::safe_length(const Step &step) {
  double length = 1;
  for (const unsigned int cell : cells)
    if (space.cells[cell].owned && !skips(cell) &&
        !bound.keeps_volume(cell, step.from.begin(), step.motion.begin(), kept_jacobian))
      for (const JacobianPath &path : jacobians_along(cell, step))
        length = path.length_keeping(kept_jacobian, length);
  return length;
}

double Solids::take_step(const Step &step) {
  drift->take_step(step.from.begin(), step.motion.begin(), step.length);
  return 0;
}

double Solids::history_error() {
  StepError sum;
  for (unsigned int domain = 0; domain < space.model.domains.size(); ++domain)
    for (const HistoryTable::Site &site : history.tables[domain].sites)
      for (unsigned int q = 0; space.cells[site.cell].owned && q < history.points_of(site).size();
           ++q) {
        const StepError own =
            space.model.domains[domain].material.step_error(history.of_iterate(domain, site, q));
        sum.error += points.geometry(site.cell)[q].volume * own.error;
        sum.size += points.geometry(site.cell)[q].volume * own.size;
      }
  sum_over_ranks(space.communicator, sum.error, sum.size);
  return sum.size > 0 ? sum.error / sum.size : 0;
}

} // namespace tertium
