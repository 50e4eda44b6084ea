#include <tertium/material/friction_law.h>

#include "base/built_in.h"

namespace tertium {
namespace {

class Coulomb : public FrictionLaw {
public:
  FrictionState::Number coefficient(const FrictionState &state) const override {
    return state.coefficient;
  }
};

TERTIUM_BUILT_IN(FrictionLaw, Coulomb, "Coulomb",
                 "The faces stick until the shear traction is the Friction coefficient times the "
                 "pressure. The default.");

} // namespace
} // namespace tertium
