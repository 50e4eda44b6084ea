#include "contact/gap/imperfect_contact.h"

#include <boost/math/tools/roots.hpp>

namespace tertium {
namespace {

/// Within this factor of the expected conductance, a cell keeps its own gap.
constexpr double near_conductance = 2;

} // namespace

void ImperfectContact::pull_open(double closed, double open, const Curve &conductance) {
  if (++openings < 2)
    return;
  closed_gap = closed;
  open_gap = open;
  expect(conductance(closed) / (2 * near_conductance), conductance);
}

void ImperfectContact::expect(double predicted, const Curve &conductance) {
  expected = lies_between(predicted, conductance) ? predicted : 0;
}

double ImperfectContact::gap_for(double gap, const Curve &conductance) const {
  const double own = conductance(gap);
  if ((own < near_conductance * expected && expected < near_conductance * own) ||
      !lies_between(expected, conductance))
    return gap;
  const auto [low, high] =
      boost::math::tools::bisect([&](double other) { return conductance(other) - expected; },
                                 closed_gap, open_gap, boost::math::tools::eps_tolerance<double>());
  return (low + high) / 2;
}

} // namespace tertium
