#pragma once

#include "mesh/between/gap_sums.h"

namespace tertium {

/// Decides which guards are needed beside the cells with an area, and how deep their points may
/// sink.
class GuardChoice {
public:
  /// All three must outlive this.
  GuardChoice(const Skin &skin, const SolvedGaps &before, const std::vector<GapCell> &cells);

  /// It also adds to the slack of @p guard, which is made from @p sums.
  bool is_needed(GapCell &guard, const GapSums &sums) const;

private:
  /// The mean pressure near a node, in the cells that reach no sharp point. It is 0 where the point
  /// pokes into a face, and hardly depends on whether a guard acts.
  double inner_pressure(unsigned int node) const;

  using CellsByNode = std::vector<std::vector<unsigned int>>;

  const Skin &skin;
  const SolvedGaps &before;
  const std::vector<GapCell> &cells;
  CellsByNode cells_at, solved_cells_at;
  std::vector<bool> is_inner; // by solved cell
};

} // namespace tertium
