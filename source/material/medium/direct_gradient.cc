#include <tertium/material/regularization.h>

#include "base/built_in.h"
#include "material/medium/rotation_planes.h"

namespace tertium {
namespace {

class DirectGradient : public Regularization {
public:
  bool needs_hessian() const override { return true; }

  void evaluate(RegularizationPoint &point) const override {
    const double c = point.moduli.gradient * point.moduli.length * point.moduli.length;
    for (unsigned int r = 0; r < rotation_count(point.dimension()); ++r) {
      const auto [i, j] = rotation_planes[r];
      const Combination spin = point.F(i, j) - point.F(j, i);
      const Combination stretch = point.F(i, i) + point.F(j, j);
      point.keep_positive(stretch.value);
      for (unsigned int k = 0; k < point.dimension(); ++k)
        point.add_energy(std::array{spin, stretch, point.grad_F(i, j, k) - point.grad_F(j, i, k),
                                    point.grad_F(i, i, k) + point.grad_F(j, j, k)},
                         [c](const auto &x) {
                           using Number = std::decay_t<decltype(x[0])>;
                           const Number f = x[0] / x[1];
                           const Number slope = (x[2] - f * x[3]) / x[1];
                           return Number(c / 2 * slope * slope);
                         });
    }
  }
};

TERTIUM_BUILT_IN(Regularization, DirectGradient, "direct gradient",
                 "Σ c/2 ‖Grad fᵢ‖² in each cell, with c = β₂ d². The default for quadrilaterals "
                 "and hexahedra of degree 2. It has "
                 "a pole at a rotation of 90°.");

} // namespace
} // namespace tertium
