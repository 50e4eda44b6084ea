#pragma once

#include <tertium/base/plugin.h>
#include <tertium/material/derivatives.h>

namespace tertium {

/// What friction may depend on, at one point of a contact.
struct FrictionState {
  /// Carries the derivatives that Newton's method needs. `val()` gives the plain value.
  using Number = FirstOrder<3>;

  Number pressure;    ///< Per deformed area. It is positive.
  Number temperature; ///< Between those of the two faces.
  Number speed;       ///< The slip in this substep, over its length in time.
  Number coefficient; ///< The medium's `Friction coefficient` here; 0 if that is left out.
};

/// A third medium's friction, selected by `Friction model`.
class FrictionLaw : public Plugin {
public:
  /// The greatest shear traction over the pressure, at least 0. Below it, the faces stick.
  virtual FrictionState::Number coefficient(const FrictionState &state) const = 0;
};

} // namespace tertium
