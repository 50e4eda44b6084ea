#include "solver/ties.h"

namespace tertium {
namespace {

void add_leaders(const Ties &ties, double sign, Vector &values) {
  if (!ties.exist)
    return;
  const WithGhosts all(values);
  for (const auto &[follower, leader, weight] : ties.links)
    values.local_element(follower) += sign * weight * all.values()[leader];
}

void add_to_leaders(const Ties &ties, bool takes_magnitudes, Vector &values) {
  if (!ties.exist)
    return;
  values.zero_out_ghost_values();
  for (const auto &[follower, leader, weight] : ties.links)
    values.local_element(leader) +=
        (takes_magnitudes ? std::abs(weight) : weight) * values.local_element(follower);
  values.compress(dealii::VectorOperation::add);
}

} // namespace

Vector Ties::expanded(Vector y) const {
  add_leaders(*this, 1, y);
  return y;
}

Vector Ties::reduced(Vector x) const {
  add_leaders(*this, -1, x);
  return x;
}

void Ties::condense(Vector &forces) const {
  add_to_leaders(*this, false, forces);
}

void Ties::condense_magnitudes(Vector &magnitudes) const {
  add_to_leaders(*this, true, magnitudes);
}

} // namespace tertium
