#pragma once

#include "contact/medium/gap_sides.h"
#include "contact/mortar/widening.h"
#include "contact/search/patch_search.h"
#include "discretization/constraints/conditions.h"

namespace tertium {

/// Finds the sides of the points of a drawn medium, in the undeformed mesh.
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
