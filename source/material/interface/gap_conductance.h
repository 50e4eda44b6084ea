#pragma once

#include <tertium/material/conductivity_law.h>

namespace tertium {

/// The `Closed fraction` of a medium with a set `Stiffness`, and the most that the solver aims for.
constexpr double widest_closed_fraction = 0.02;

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

  std::optional<double> closed_fraction, gas_gap;
};

} // namespace tertium
