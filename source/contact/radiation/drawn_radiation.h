#pragma once

#include "contact/drawn/drawn_medium.h"
#include "contact/radiation/radiation.h"

namespace tertium {

/// A drawn cell conducts θ⁴ with the conductance times the width, which adds up across any number
/// of layers.
class DrawnRadiation final : public Radiation {
public:
  /// Collective.
  DrawnRadiation(const DrawnMedium &drawn, const DiscreteSystem &system);

  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;
  void add_flows(const Vector &state, MediumForces &forces) const override;

private:
  void assemble(const Exchange &exchange, const Vector &state, Residual &residual,
                TangentMatrix *tangent) const;
};

} // namespace tertium
