#pragma once

#include <deal.II/base/template_constraints.h>

#include <Sacado.hpp>

namespace tertium {

/// A number with its first derivatives by @p n variables.
template <int n>
using FirstOrder = Sacado::Fad::SFad<double, n>;

/// A number with its first and second derivatives by @p n variables.
template <int n>
using SecondOrder = Sacado::Fad::SFad<FirstOrder<n>, n>;

/// Variable number @p index of @p n, at @p value.
template <int n>
SecondOrder<n> independent_variable(int index, double value) {
  return SecondOrder<n>(n, index, FirstOrder<n>(n, index, value));
}

} // namespace tertium

/// @cond
// deal.II's tensors know Sacado's heap-allocated numbers only, which are far slower than these.
namespace dealii {
template <int n>
struct EnableIfScalar<tertium::SecondOrder<n>> {
  using type = tertium::SecondOrder<n>;
};

namespace internal {
template <int n>
struct ProductTypeImpl<tertium::SecondOrder<n>, tertium::SecondOrder<n>>
    : EnableIfScalar<tertium::SecondOrder<n>> {};
template <int n>
struct ProductTypeImpl<tertium::SecondOrder<n>, double> : EnableIfScalar<tertium::SecondOrder<n>> {
};
template <int n>
struct ProductTypeImpl<double, tertium::SecondOrder<n>> : EnableIfScalar<tertium::SecondOrder<n>> {
};
} // namespace internal
} // namespace dealii
/// @endcond
