#pragma once

#include "contact/skin/outer_faces.h"
#include "solver/linear/couplings.h"

namespace tertium {

/// Up to four vectors, each a weighted sum of the displacements at some nodes. A rank has at
/// least the terms of its owned nodes.
struct NodeSums {
  static constexpr unsigned int most_vectors = 4, n_variables = 3 * most_vectors;

  /// The vectors one after the other, with three entries each in 2D too.
  using Values = Couplings::Values;
  static Vector3 vector_in(const Values &values, std::size_t k) {
    return Vector3({values[3 * k], values[3 * k + 1], values[3 * k + 2]});
  }

  struct Term {
    GlobalDof displacement;
    std::array<double, most_vectors> weights;
  };

  /// Collective.
  Values read(const Space &space, const Vector &x) const;

  /// Adds @p factor times the @p forces on the vectors to the owned entries of @p nodal.
  void spread(const Space &space, double factor, const Values &forces, Vector &nodal) const;
  void spread_magnitudes(const Space &space, const Values &forces, Vector &nodal) const;

  /// Those of the terms that this rank has.
  std::vector<Couplings::Weight> weights(unsigned int dimension) const;

  /// The unknowns in the sum of the variables times these @p factors.
  Combined combined(unsigned int dimension, const Values &factors) const;

  std::vector<Term> terms;
};

/// The least weights that add up to 0, and with which the @p points add up to a @p vector. On the
/// displacements there, they give the change of that vector in any even strain and rotation.
std::vector<double> weights_for_vector(unsigned int dimension, const Positions &points,
                                       const Vector3 &vector);

} // namespace tertium
