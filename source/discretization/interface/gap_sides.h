#pragma once

#include "discretization/constraints/conditions.h"
#include "discretization/surface.h"
#include "mesh/between/widening.h"

namespace tertium {

/// One of the two faces that a point of a medium lies between.
struct GapSide {
  Combined nodes; ///< The temperatures that stand for it, with weights that add up to 1.
  double emissivity = 0;
  double heat_weight = 0; ///< As in Domain.
  double area = 1;        ///< Over the harmonic mean across the gap.
};

struct GapSides {
  GapShape shape;
  std::array<GapSide, 2> sides; ///< The normal of #shape points from the first to the second.
};

/// Those of a cell of a meshed medium.
GapSides sides_of(const Space &space, const GapCell &cell);

/// Finds those of the points of a drawn medium, in the undeformed mesh.
class DrawnGapSides {
public:
  /// Collective.
  DrawnGapSides(const Space &space, const Conditions &conditions, unsigned int medium);

  /// Empty if nothing lies opposite.
  std::optional<GapSides> at(const Point3 &point) const;

private:
  struct Record {
    Patch patch;
    unsigned int domain, n_nodes;
    std::array<Point3, 9> positions;
    std::array<GlobalDof, 9> temperatures;
    bool takes_heat;
  };

  std::size_t record_of(const SurfaceSearch::Hit &hit) const {
    return origins[hit.patch - patches.data()];
  }
  GapSide side_at(const SurfaceSearch::Hit &hit) const;
  void fit_curvatures();

  const Model &model;
  std::vector<Record> records;
  std::vector<CurvatureFit> curvatures; // by record
  std::vector<Patch> patches;           // with the periodic images
  std::vector<std::size_t> origins;     // the record of each
  std::optional<SurfaceSearch> search;
};

} // namespace tertium
