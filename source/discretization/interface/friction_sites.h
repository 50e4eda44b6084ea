#pragma once

#include "discretization/assembly/quadrature_points.h"
#include "discretization/assembly/tangent_matrix.h"
#include "discretization/interface/friction_memory.h"
#include "discretization/interface/gap_sides.h"

namespace tertium {

/// A quadrature point of a medium with friction, in an owned or ghost cell.
struct FrictionSite {
  unsigned int cell, quadrature_point;
  double area;
  FrictionMemory::Contact::Key key;
  FrictionPoint point;

  /// The nodes of both faces, in owned cells alone.
  struct Share {
    GlobalDof temperature;
    double weight; ///< They add up to 1 on each face.
    double heat;   ///< They add up to 1 over both.
  };
  std::vector<Share> shares;

  std::optional<FrictionResponse> response; ///< At the last iterate.
};

/// All of them on this rank, by cell.
class FrictionSites {
public:
  /// Collective.
  FrictionSites(const Space &space, const Conditions &conditions, const QuadraturePoints &points);

  using Visit = std::function<void(FrictionSite &, const PointChange &, PointTerms &)>;

  /// Calls @p visit for each site, with F − I and θ from @p state. If @p forces are given, it
  /// integrates what @p visit adds to the terms.
  void for_each(const double *state, const Visit &visit, Residual *forces = nullptr,
                TangentMatrix *tangent = nullptr);

  /// Sums what @p amount gives for each Share of each site with a response, at the temperatures of
  /// the faces. Collective.
  Vector spread(
      const std::function<double(const FrictionSite &, const FrictionSite::Share &)> &amount) const;

  std::vector<FrictionSite> all;

private:
  void add(unsigned int cell, unsigned int point, const GapSides &gap);

  const Space &space;
  const QuadraturePoints &points;
  Partition reach; // its ghosts are the faces' nodes
};

} // namespace tertium
