#include <tertium/material/friction_law.h>

#include "extension/library_support.h"

namespace tertium::extension_tests {
namespace {

class Lubricated : public FrictionLaw {
public:
  FrictionState::Number coefficient(const FrictionState &state) const override {
    return state.coefficient + 0.5 * state.speed / state.pressure;
  }
};

TERTIUM_REGISTER(FrictionLaw, Lubricated, "lubricated", "Coulomb's friction and a viscous one.");

TEST(FrictionLaw, AddsAViscousTraction) {
  Simulation simulation(setup_of(
      unit_block(2) + elastic +
      Assignments{"Mesh/Layers=block: 0.1: 1, gap: 0: 0, block: 0.1: 1",
                  "Third medium oil/Between=all", "Third medium oil/Friction model=lubricated",
                  "Third medium oil/Friction coefficient=0.1", "Boundary floor/Faces=y_min",
                  "Boundary floor/Displacement x=0", "Boundary floor/Displacement y=0",
                  "Boundary top/Faces=y_max", "Boundary top/Coupled=y", "Boundary top/Force y=-1",
                  "Boundary top/Displacement x=0.2 * t", "Loading/End time=0.04",
                  "Loading/Steps=4"}));
  simulation.run();
  EXPECT_NEAR(simulation.results("top.force_x").back(), 0.1 + 0.5 * 0.2 * (1 - 0.008), 1e-3);
}

} // namespace
} // namespace tertium::extension_tests
