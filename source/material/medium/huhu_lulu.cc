#include <tertium/material/regularization.h>

#include "base/built_in.h"

namespace tertium {
namespace {

class HuHuLuLu : public Regularization {
public:
  bool needs_hessian() const override { return true; }

  void evaluate(RegularizationPoint &point) const override {
    const double c = point.moduli.gradient * point.moduli.length * point.moduli.length;
    const unsigned int dimension = point.dimension();
    for (unsigned int i = 0; i < dimension; ++i) {
      Combination laplacian;
      for (unsigned int j = 0; j < dimension; ++j) {
        laplacian = laplacian + point.grad_F(i, j, j);
        for (unsigned int k = 0; k < dimension; ++k)
          point.add_square(c, point.grad_F(i, j, k));
      }
      point.add_square(-c / dimension, laplacian);
    }
  }
};

TERTIUM_BUILT_IN(Regularization, HuHuLuLu, "HuHu-LuLu",
                 "c/2 (H⋮H − L·L/dim), with the Hessian H of u, its Laplacian L and c = β₂ d². "
                 "Meant for degree 2.");

} // namespace
} // namespace tertium
