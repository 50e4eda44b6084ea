#pragma once

#include "contact/gap/surface_loads.h"
#include "contact/medium/medium_surface.h"

namespace tertium {

/// The faces of the solids that a meshed medium lies on.
class MeshedSurface final : public MediumSurface {
public:
  /// Collective.
  MeshedSurface(const DiscreteSystem &system, const MeshedMedium &medium, const Vector &state);

  std::vector<Values> lump(const MediumForces &forces) const override;
  void add_passed(const MediumForces &forces, PartContacts &contacts) const override;
  std::vector<double> covered_areas() const override;
  std::pair<std::vector<double>, double> pointwise_gaps() const override;
  double force_where_open(const MediumForces &forces, double share) const override;

private:
  const MeshedMedium &medium;
  const Vector state;
  const SurfaceLoads loads;
};

} // namespace tertium
