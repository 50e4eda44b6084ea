#include <tertium/material/regularization.h>

#include "base/built_in.h"
#include "material/medium/rotation_planes.h"

#include <cmath>

namespace tertium {
namespace {

template <typename Number, std::size_t dim>
using SquareMatrix = std::array<std::array<Number, dim>, dim>;

/// The rotation whose measure f₁ is tan(angle).
template <typename Number>
SquareMatrix<Number, 2> rotation_of(const std::array<Number, 1> &angle) {
  const Number cosine = std::cos(angle[0]);
  const Number sine = std::sin(angle[0]);
  return {{{cosine, sine}, {Number(-sine), cosine}}};
}

/// Modified Rodrigues parameters times 4: the angles while small, and regular up to a full turn.
template <typename Number>
SquareMatrix<Number, 3> rotation_of(const std::array<Number, 3> &angles) {
  const std::array<Number, 3> axis{Number(angles[2] / -4.0), Number(angles[1] / 4.0),
                                   Number(angles[0] / -4.0)};
  const Number square = axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2];
  const Number outer = 8.0 / ((1.0 + square) * (1.0 + square));
  const Number spin = outer * (1.0 - square) / 8.0;
  SquareMatrix<Number, 3> R;
  for (unsigned int r = 0; r < 3; ++r) {
    const auto [i, j] = rotation_planes[r];
    const Number symmetric = outer * axis[i] * axis[j];
    const Number skew = spin * angles[r];
    R[r][r] = 1.0 + outer * (axis[r] * axis[r] - square);
    R[i][j] = symmetric + skew;
    R[j][i] = symmetric - skew;
  }
  return R;
}

/// RᵀF, from the entries of F followed by the angles.
template <std::size_t dim, typename Number, std::size_t n>
SquareMatrix<Number, dim> unrotated(const std::array<Number, n> &x) {
  std::array<Number, rotation_count(dim)> angles;
  std::copy(x.begin() + dim * dim, x.end(), angles.begin());
  const SquareMatrix<Number, dim> R = rotation_of(angles);
  SquareMatrix<Number, dim> U;
  for (std::size_t i = 0; i < dim; ++i)
    for (std::size_t j = 0; j < dim; ++j) {
      U[i][j] = 0.0;
      for (std::size_t k = 0; k < dim; ++k)
        U[i][j] += R[k][i] * x[k * dim + j];
    }
  return U;
}

class Corotational : public Regularization {
public:
  unsigned int auxiliary_fields(unsigned int dimension) const override {
    return rotation_count(dimension);
  }

  void evaluate(RegularizationPoint &point) const override {
    if (point.dimension() == 2)
      evaluate_in<2>(point);
    else
      evaluate_in<3>(point);
  }

private:
  template <std::size_t dim>
  static void evaluate_in(RegularizationPoint &point) {
    constexpr unsigned int rotations = rotation_count(dim);
    std::array<Combination, dim * dim + rotations> arguments;
    for (unsigned int a = 0; a < dim * dim; ++a)
      arguments[a] = point.F(a / dim, a % dim);
    for (unsigned int r = 0; r < rotations; ++r) {
      arguments[dim * dim + r] = 1 / point.moduli.length * point.p(r);
      for (unsigned int k = 0; k < dim; ++k)
        point.add_square(point.moduli.gradient, point.grad_p(r, k));
    }

    point.add_energy(arguments, [&](const auto &x) {
      using Number = std::decay_t<decltype(x[0])>;
      const SquareMatrix<Number, dim> U = unrotated<dim>(x);
      Number energy = 0.0;
      for (unsigned int r = 0; r < rotations; ++r) {
        const auto [i, j] = rotation_planes[r];
        const Number stretch = U[i][i] + U[j][j];
        point.keep_positive(Sacado::ScalarValue<Number>::eval(stretch));
        const Number f = (U[i][j] - U[j][i]) / stretch;
        energy += point.moduli.coupling / 2 * f * f;
      }
      return energy;
    });
  }
};

TERTIUM_BUILT_IN(Regularization, Corotational, "corotational",
                 "Σ β₁/2 fᵢ(RᵀF)² + β₂/2 ‖Grad pᵢ‖², where R is the rotation by the angles pᵢ/d. "
                 "It agrees with `auxiliary fields` for small rotations and has no pole at 90°.");

} // namespace
} // namespace tertium
