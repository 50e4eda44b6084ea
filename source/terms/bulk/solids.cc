#include "terms/bulk/solids.h"

#include "base/parallel/collective.h"

namespace tertium {
namespace {

/// For a cell that is crushed, as at the edge of a punch.
constexpr Damping damping_of_solids{1, 4};

} // namespace

Solids::Solids(const Space &space, const QuadraturePoints &points, HistoryStore &history)
    : MaterialCells(space, points, history,
                    [](const Domain &domain) { return !domain.is_medium(); }),
      bound(space, points), dampings(space.cells.size()) {
  drift.emplace(space, points);
}

void Solids::begin(const Instant &instant) {
  MaterialCells::begin(instant);
  drift->reset();
  drop_dampings();
}

bool Solids::drop_dampings() {
  const bool was_damped =
      std::any_of(dampings.begin(), dampings.end(), [](double damping) { return damping > 0; });
  std::fill(dampings.begin(), dampings.end(), 0.0);
  return was_damped;
}

dealii::ArrayView<const JacobianPath> Solids::risky_jacobians(unsigned int cell, const Step &step) {
  if (bound.keeps_volume(cell, step.from.begin(), step.motion.begin(), kept_jacobian))
    return {};
  return jacobians_along(cell, step);
}

double Solids::safe_length(const Step &step) {
  double length = 1;
  for (const unsigned int cell : cells)
    if (space.cells[cell].owned && !skips(cell))
      for (const JacobianPath &path : risky_jacobians(cell, step))
        length = path.length_keeping(kept_jacobian, length);
  return length;
}

double Solids::take_step(const Step &step) {
  drift->take_step(step.from.begin(), step.motion.begin(), step.length);
  for (const unsigned int cell : cells) {
    if (skips(cell))
      continue;
    bool is_crushed = false;
    if (step.length < 1)
      for (const JacobianPath &path : risky_jacobians(cell, step))
        is_crushed = is_crushed || path.falls_below(kept_jacobian);
    dampings[cell] = damping_of_solids.after_step(dampings[cell], is_crushed);
  }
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
