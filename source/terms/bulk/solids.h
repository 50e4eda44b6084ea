#pragma once

#include "terms/bulk/material_cells.h"
#include "terms/bulk/strain_bound.h"

namespace tertium {

/// The stresses and the conduction in all solids.
class Solids final : public MaterialCells {
public:
  Solids(const Space &space, const QuadraturePoints &points, HistoryStore &history);

  void begin(const Instant &instant) override;
  double safe_length(const Step &step) override;
  double take_step(const Step &step) override;

  /// The relative error that the substep to the last iterate leaves in the history. Collective.
  double history_error();

private:
  const StrainBound bound;
};

} // namespace tertium
