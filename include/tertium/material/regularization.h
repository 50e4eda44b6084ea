#pragma once

#include <tertium/base/plugin.h>
#include <tertium/material/derivatives.h>

#include <boost/container/static_vector.hpp>

#include <array>

namespace tertium {

/// A sum of multiples of up to nine of the variables at a point, plus a constant, such as F₁₂ −
/// F₂₁.
struct Combination {
  double value = 0; ///< Its current value.

  /// The index and the factor of each variable.
  boost::container::static_vector<std::pair<unsigned int, double>, 9> terms;
};

/// The sum of two combinations.
Combination operator+(Combination a, const Combination &b);
/// Their difference.
Combination operator-(const Combination &a, const Combination &b);
/// Less a constant.
Combination operator-(Combination a, double constant);
/// A multiple.
Combination operator*(double factor, Combination a);

/// The moduli of a regularization. While it searches, the solver passes larger ones than the
/// user's.
struct RegularizationModuli {
  double coupling = 0; ///< β₁, a stress.
  double gradient = 0; ///< β₂, a stress.
  double length = 1;   ///< d.
};

struct PointTerms;

/// One quadrature point of the medium. A Regularization reads its variables and adds energies.
/// Indices count from 0 and stay below dimension().
class RegularizationPoint {
public:
  /// Tertium makes these.
  RegularizationPoint(PointTerms &terms, const RegularizationModuli &moduli)
      : moduli(moduli), terms(terms) {}

  const RegularizationModuli &moduli; ///< The moduli to use.

  /// 2 or 3.
  unsigned int dimension() const;
  /// F_ij.
  Combination F(unsigned int i, unsigned int j) const;
  /// dF_ij/dX_k; see Regularization::needs_hessian().
  Combination grad_F(unsigned int i, unsigned int j, unsigned int k) const;
  /// The auxiliary field p_i.
  Combination p(unsigned int i) const;
  /// dp_i/dX_k.
  Combination grad_p(unsigned int i, unsigned int k) const;

  /// Adds the energy modulus/2 · value².
  void add_square(double modulus, const Combination &value);

  /// Adds `energy(x)`, where x is a std::array of the values of @p arguments. @p energy is a
  /// generic lambda that returns the element type of x; Sacado differentiates it.
  template <std::size_t n, typename Energy>
  void add_energy(const std::array<Combination, n> &arguments, const Energy &energy);

  /// Keeps Newton's method from stepping to where @p value is zero, as at a pole of the energy.
  void keep_positive(double value);

private:
  bool wants_derivatives() const;
  void add(double energy, const Combination *arguments, std::size_t n, const double *first,
           const double *second);

  PointTerms &terms;
};

/// An energy that keeps the medium's cells in shape, selected by `Regularization`.
class Regularization : public Plugin {
public:
  /// Adds the energy at one point.
  virtual void evaluate(RegularizationPoint &point) const = 0;

  /// How many fields p_i it uses.
  virtual unsigned int auxiliary_fields(unsigned int /*dimension*/) const { return 0; }

  /// Whether it calls RegularizationPoint::grad_F().
  virtual bool needs_hessian() const { return false; }
};

template <std::size_t n, typename Energy>
void RegularizationPoint::add_energy(const std::array<Combination, n> &arguments,
                                     const Energy &energy) {
  if (!wants_derivatives()) {
    std::array<double, n> values{};
    for (std::size_t a = 0; a < n; ++a)
      values[a] = arguments[a].value;
    add(energy(values), nullptr, 0, nullptr, nullptr);
    return;
  }

  constexpr int size = n;
  std::array<SecondOrder<size>, n> variables;
  for (int a = 0; a < size; ++a) {
    variables[a] = arguments[a].value;
    variables[a].val().fastAccessDx(a) = variables[a].fastAccessDx(a).val() = 1;
  }
  const SecondOrder<size> result = energy(variables);
  std::array<double, n> first{};
  std::array<double, n * n> second{};
  for (int a = 0; a < size; ++a) {
    first[a] = result.fastAccessDx(a).val();
    for (int b = 0; b < size; ++b)
      second[a * n + b] = result.fastAccessDx(a).dx(b);
  }
  add(result.val().val(), arguments.data(), n, first.data(), second.data());
}

} // namespace tertium
