#pragma once

#include "solver/vector.h"

namespace tertium {

/// Linear constraints, as a change of variables x = T y. A follower's entry of x is a weighted sum
/// of its leaders plus its entry of y, its offset; all other entries of x and y agree. So to
/// prescribe the offset is to impose the constraint. No leader is a follower, and no tie joins the
/// temperature to another field. Every call is collective.
struct Ties {
  struct Link {
    unsigned int follower, leader; ///< Local indices.
    double weight;
  };

  /// x from y.
  Vector expanded(Vector y) const;

  /// y from x.
  Vector reduced(Vector x) const;

  /// Multiplies by Tᵀ: the leaders take up their followers' forces, which also stay where they are.
  void condense(Vector &forces) const;

  /// The same for sums of absolute values.
  void condense_magnitudes(Vector &magnitudes) const;

  std::vector<Link> links; ///< Those of the owned followers.
  bool exist = false;      ///< On any rank.
};

} // namespace tertium
