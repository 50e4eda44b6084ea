#pragma once

#include <tertium/material/conductivity_law.h>

namespace tertium {

/// Realizes a contact conductance h in parallel with gas conduction: a layer of thickness g with
/// the conductivity h g has the conductance h, however thin it is and however it is meshed.
class GapConductance : public ConductivityLaw {
public:
  using Number = MediumState::Number;

  void declare_parameters(dealii::ParameterHandler &prm) override;
  bool needs_gap() const override { return true; }
  Number conductivity(const MediumState &state) const override;

private:
  /// h for a positive pressure.
  virtual Number conductance(const Number &pressure, const Number &temperature) const = 0;

  double closed_fraction = 0.02;
  std::optional<double> gas_gap;
};

} // namespace tertium
