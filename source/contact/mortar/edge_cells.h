#pragma once

#include "contact/mortar/gap_sums.h"
#include "contact/search/sharp_points.h"

namespace tertium {

/// The sums of the edge cells, whose apex is the sharp point, at the nodes with these @p places.
AllGapSums sum_sharp_points(const SkinView &view, Range places,
                            const std::vector<SharpPoint> &points, const GapRules &rules);

/// Decides which edge cells are needed beside the cells with an area, and how deep their points may
/// sink.
class EdgeCellChoice {
public:
  /// It chooses among the @p candidates. The @p mesh has the cells with an area, and must outlive
  /// this, like the @p earlier cells. Collective.
  EdgeCellChoice(const GapMesh &mesh, const AllGapSums &candidates, const SolvedGaps &before,
                 const EarlierCells &earlier);

  /// It also adds to the allowed overlap of @p edge cell, which is made from @p sums.
  bool is_needed(GapCell &edge_cell, const GapSums &sums) const;

private:
  const Skin &skin;
  const EarlierCells &earlier;
  const std::vector<std::uint64_t> ids; // of the candidates' nodes, rising

  /// At each of those, the least gap of the cells there that have each surface.
  std::vector<std::map<unsigned int, double>> least_gaps;

  /// Likewise, the mean pressure nearby, in the cells that reach no sharp point. It is 0 where the
  /// point pokes into a face, and hardly depends on whether an edge cell acts.
  std::vector<double> inner_pressures;
};

} // namespace tertium
