#include <tertium/material/regularization.h>

#include "material/point_terms.h"

#include <algorithm>

namespace tertium {
namespace {

Combination point_variable(const PointTerms &terms, unsigned int index) {
  Combination variable;
  variable.value = terms.variables[index];
  variable.terms.emplace_back(index, 1.0);
  return variable;
}

/// It is built term by term: to copy terms that have just been written stalls the processor.
Combination weighted_sum(const Combination &a, double weight, const Combination &b) {
  if (a.terms.size() + b.terms.size() > a.terms.capacity())
    throw RunError("A Combination holds at most nine variables; pass more to add_energy() singly.");
  Combination sum;
  sum.value = a.value + weight * b.value;
  for (const auto &[index, factor] : a.terms)
    sum.terms.emplace_back(index, factor);
  for (const auto &[index, factor] : b.terms)
    sum.terms.emplace_back(index, weight * factor);
  return sum;
}

} // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): plugins link against this signature.
Combination operator+(Combination a, const Combination &b) {
  return weighted_sum(a, 1, b);
}

Combination operator-(const Combination &a, const Combination &b) {
  return weighted_sum(a, -1, b);
}

Combination operator-(Combination a, double constant) {
  a.value -= constant;
  return a;
}

Combination operator*(double factor, Combination a) {
  a.value *= factor;
  for (auto &term : a.terms)
    term.second *= factor;
  return a;
}

unsigned int RegularizationPoint::dimension() const {
  return terms.dimension;
}

Combination RegularizationPoint::F(unsigned int i, unsigned int j) const {
  Combination entry = point_variable(terms, terms.gradient(i, j));
  entry.value += i == j ? 1 : 0;
  return entry;
}

Combination RegularizationPoint::grad_F(unsigned int i, unsigned int j, unsigned int k) const {
  if (terms.n_slots < slot_count(terms.dimension, true))
    throw RunError("A regularization reads grad_F(), so its needs_hessian() must return true.");
  return point_variable(terms, terms.value(i) + hessian_slot(terms.dimension, j, k));
}

Combination RegularizationPoint::p(unsigned int i) const {
  if (terms.dimension + 1 + i >= terms.n_components)
    throw RunError("A regularization reads more fields than its auxiliary_fields() returns.");
  return point_variable(terms, terms.value(terms.dimension + 1 + i));
}

Combination RegularizationPoint::grad_p(unsigned int i, unsigned int k) const {
  return point_variable(terms, p(i).terms.front().first + 1 + k);
}

void RegularizationPoint::add_square(double modulus, const Combination &value) {
  const double first = modulus * value.value;
  add(first * value.value / 2, &value, wants_derivatives() ? 1 : 0, &first, &modulus);
}

void RegularizationPoint::keep_positive(double value) {
  terms.pole_distance = std::min(terms.pole_distance, value);
}

bool RegularizationPoint::wants_derivatives() const {
  return terms.flux != nullptr;
}

void RegularizationPoint::add(double energy, const Combination *arguments, std::size_t n,
                              const double *first, const double *second) {
  terms.energy += energy;
  const std::size_t size = terms.size();
  for (std::size_t a = 0; a < n; ++a)
    for (const auto &[row, row_factor] : arguments[a].terms) {
      terms.flux[row] += row_factor * first[a];
      if (terms.tangent != nullptr)
        for (std::size_t b = 0; b < n; ++b)
          for (const auto &[column, factor] : arguments[b].terms)
            terms.tangent[row * size + column] += row_factor * second[a * n + b] * factor;
    }
}

} // namespace tertium
