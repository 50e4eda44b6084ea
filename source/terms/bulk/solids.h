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

  /// Makes the next tangent exact. False if the last one was, on this rank.
  bool drop_dampings();

private:
  void steer(unsigned int cell, unsigned int /*point*/,
             PointConditions &conditions) const override {
    conditions.shift += dampings[cell];
  }

  /// Empty where the step leaves the cell far from being crushed.
  dealii::ArrayView<const JacobianPath> risky_jacobians(unsigned int cell, const Step &step);

  const StrainBound bound;
  std::vector<double> dampings; // by cell of the space
};

} // namespace tertium
