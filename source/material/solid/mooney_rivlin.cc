#include "base/built_in.h"
#include "material/solid/rubber_law.h"

namespace tertium {
namespace {

class MooneyRivlinLaw : public RubberLaw {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    c10.declare(prm, "C10", "The factor of the first invariant.", any_value);
    c01.declare(prm, "C01", "That of the second; left out, 0. The shear modulus is 2 (C10 + C01).",
                any_value);
    RubberLaw::declare_parameters(prm);
  }

  void finish_parameters() override {
    c10.require();
    RubberLaw::finish_parameters();
  }

  bool varies() const override { return c10.varies() || c01.varies() || volume_varies(); }

protected:
  Distortion distortion(const Vector3 &strains, double temperature) const override {
    Distortion sum;
    sum.add_power(2 * c10(temperature), 2, strains);
    sum.add_power(2 * c01(temperature), -2, strains);
    return sum;
  }

private:
  Property c10, c01;
};

TERTIUM_BUILT_IN(SolidLaw, MooneyRivlinLaw, "Mooney-Rivlin",
                 "Ψ = C10 (J^(-2/3) I₁ − 3) + C01 (J^(-4/3) I₂ − 3) + K/2 (ln J)².");

} // namespace
} // namespace tertium
