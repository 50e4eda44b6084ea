#pragma once

#include <tertium/base/plugin.h>
#include <tertium/material/derivatives.h>

namespace tertium {

/// What a third medium's conductivity may depend on, at one point.
struct MediumState {
  /// Carries the derivatives that Newton's method needs. `val()` gives the plain value.
  using Number = FirstOrder<4>;

  Number jacobian;               ///< J.
  Number temperature;            ///< θ.
  Number gas_conductivity;       ///< The medium's `Conductivity` at θ.
  double solid_conductivity = 0; ///< The lowest among the solids, at their reference temperatures.

  /// The medium's normal stress across the gap, positive in compression. Like the next two, it is
  /// set only for a law that asks for it in ConductivityLaw::needs_gap().
  Number pressure;
  Number gap;             ///< The current distance between the surfaces on either side.
  double initial_gap = 0; ///< That distance in the undeformed mesh.

  /// Where the solver chooses the `Stiffness`, it brings a gap that carries load below this
  /// fraction of its initial width; up to 1 for parts that rest on each other from the start. 0
  /// where the user sets it.
  double closed_fraction = 0;
};

/// A third medium's conductivity, selected by `Conductivity model`.
class ConductivityLaw : public Plugin {
public:
  /// The isotropic conductivity in the deformed state. It must be positive, or 0 for a vacuum.
  virtual MediumState::Number conductivity(const MediumState &state) const = 0;

  /// Whether the law reads the pressure or the gap.
  virtual bool needs_gap() const { return false; }
};

} // namespace tertium
