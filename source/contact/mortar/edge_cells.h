#pragma once

#include "contact/mortar/gap_sums.h"
#include "contact/search/sharp_points.h"

namespace tertium {

/// The sums of the edge cells, whose apex is the sharp point.
AllGapSums sum_sharp_points(const SkinView &view, const std::vector<SharpPoint> &points,
                            const GapRules &rules);

/// Decides which edge cells are needed beside the cells with an area, and how deep their points may
/// sink.
class EdgeCellChoice {
public:
  /// All three must outlive this.
  EdgeCellChoice(const Skin &skin, const SolvedGaps &before, const std::vector<GapCell> &cells);

  /// It also adds to the allowed overlap of @p edge cell, which is made from @p sums.
  bool is_needed(GapCell &edge_cell, const GapSums &sums) const;

private:
  /// The mean pressure near a node, in the cells that reach no sharp point. It is 0 where the point
  /// pokes into a face, and hardly depends on whether an edge cell acts.
  double inner_pressure(unsigned int node) const;

  using CellsByNode = std::vector<std::vector<unsigned int>>;

  const Skin &skin;
  const SolvedGaps &before;
  const std::vector<GapCell> &cells;
  CellsByNode cells_at, solved_cells_at;
  std::vector<bool> is_inner; // by solved cell
};

} // namespace tertium
