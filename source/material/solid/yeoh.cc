#include "base/built_in.h"
#include "material/solid/rubber_law.h"

namespace tertium {
namespace {

class Yeoh : public RubberLaw {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    c10.declare(prm, "C10", "Half the shear modulus.", above_zero);
    c20.declare(prm, "C20", "Left out, 0.", any_value);
    c30.declare(prm, "C30", "Left out, 0.", any_value);
    RubberLaw::declare_parameters(prm);
  }

  void finish_parameters() override {
    c10.require();
    RubberLaw::finish_parameters();
  }

  bool varies() const override {
    return c10.varies() || c20.varies() || c30.varies() || volume_varies();
  }

protected:
  Distortion distortion(const Vector3 &strains, double temperature) const override {
    Distortion invariant;
    invariant.add_power(2, 2, strains);
    const double x = invariant.energy;
    const double linear = c10(temperature);
    const double square = c20(temperature);
    const double cube = c30(temperature);
    const double rise = linear + x * (2 * square + 3 * cube * x);
    return {x * (linear + x * (square + cube * x)), rise * invariant.first,
            rise * invariant.second +
                (2 * square + 6 * cube * x) * outer_product(invariant.first, invariant.first)};
  }

private:
  Property c10, c20, c30;
};

TERTIUM_BUILT_IN(SolidLaw, Yeoh, "Yeoh",
                 "Ψ = C10 x + C20 x² + C30 x³ + K/2 (ln J)², with x = J^(-2/3) I₁ − 3.");

} // namespace
} // namespace tertium
