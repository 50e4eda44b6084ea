#pragma once

#include "contact/gap/meshed_medium.h"
#include "contact/radiation/radiation.h"

namespace tertium {

/// A meshed cell takes the difference in θ⁴ between its base and its apex.
class MeshedRadiation final : public Radiation {
public:
  MeshedRadiation(const MeshedMedium &meshed, const Space &space)
      : Radiation(space, meshed), meshed(meshed) {}

  /// Must follow each change of the medium's cells.
  void place_exchanges();

  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;
  void add_flows(const Vector &state, MediumForces &forces) const override;

private:
  /// On the variables of each point. It adds their derivative too if @p with_tangent.
  std::vector<GapPoint::Values> flows_in(const Vector &state, bool with_tangent) const;

  const MeshedMedium &meshed;
};

} // namespace tertium
