#include <tertium/material/regularization.h>

#include "base/built_in.h"
#include "material/medium/rotation_planes.h"

namespace tertium {
namespace {

class AuxiliaryFields : public Regularization {
public:
  unsigned int auxiliary_fields(unsigned int dimension) const override {
    return rotation_count(dimension);
  }

  __attribute__((flatten)) void evaluate(RegularizationPoint &point) const override {
    const RegularizationModuli &moduli = point.moduli;
    for (unsigned int r = 0; r < rotation_count(point.dimension()); ++r) {
      const auto [i, j] = rotation_planes[r];
      const std::array skew_stretch_p{point.F(i, j) - point.F(j, i), point.F(i, i) + point.F(j, j),
                                      point.p(r)};
      point.keep_positive(skew_stretch_p[1].value);
      point.add_energy(skew_stretch_p, [&](const auto &x) {
        using Number = std::decay_t<decltype(x[0])>;
        const Number mismatch = x[0] / x[1] - x[2] / moduli.length;
        return Number(moduli.coupling / 2 * mismatch * mismatch);
      });
      for (unsigned int k = 0; k < point.dimension(); ++k)
        point.add_square(moduli.gradient, point.grad_p(r, k));
    }
  }
};

TERTIUM_BUILT_IN(
    Regularization, AuxiliaryFields, "auxiliary fields",
    "Σ β₁/2 (fᵢ − pᵢ/d)² + β₂/2 ‖Grad pᵢ‖², with the rotation measures fᵢ. The "
    "default for degree 1, and for meshes with simplices. It has a pole at a rotation of 90°.");

} // namespace
} // namespace tertium
