#include "terms/bulk/jacobian_path.h"

#include <limits>

namespace tertium {

JacobianPath::JacobianPath(const Matrix3 &F, const Matrix3 &change)
    : jacobian(determinant(F)), coefficients{scalar_product(cofactor_of(F), change) / jacobian,
                                             scalar_product(cofactor_of(change), F) / jacobian,
                                             determinant(change) / jacobian} {}

double JacobianPath::length_keeping(double share, double longest) const {
  // It is found this closely, so that a step does not depend on the order of the points.
  constexpr double resolution = 1e-9;
  const auto [a, b, c] = coefficients;
  if (std::abs(a) + std::abs(b) + std::abs(c) < 1 - share)
    return longest;

  // The cubic may dip and recover, so its turning points count as well as its end.
  const double root = -(b + std::copysign(std::sqrt(b * b - 3 * a * c), b));
  double unsafe = std::numeric_limits<double>::infinity();
  for (const double length : {root / (3 * c), a / root, longest})
    if (length > 0 && length <= longest && (*this)(length) < share)
      unsafe = std::min(unsafe, length);
  if (unsafe > longest)
    return longest;
  double safe = 0;
  while (unsafe - safe > resolution * unsafe) {
    const double middle = (safe + unsafe) / 2;
    ((*this)(middle) < share ? unsafe : safe) = middle;
  }
  return safe;
}

double Damping::after_step(double before, bool held_back) const {
  // Below this it is dropped, so that convergence turns quadratic.
  constexpr double negligible = 0.01;
  const double next = held_back ? std::max(first, 2 * before) : before / decay;
  return next < negligible ? 0 : next;
}

} // namespace tertium
