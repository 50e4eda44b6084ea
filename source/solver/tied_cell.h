#pragma once

#include "solver/sparse_matrix.h"

#include <boost/container/static_vector.hpp>

#include <array>

namespace tertium {

/// A simplex whose displacements all follow ties, and meet no other displacement in the matrix. Its
/// many leaders would give the matrix dense blocks, so these ties stay outside it.
struct TiedCell {
  static constexpr unsigned int max_size = 12;
  using Row = std::array<double, max_size>;
  using Stiffness = std::array<Row, max_size>;

  struct Term {
    unsigned int leader;   ///< A local index.
    unsigned int follower; ///< Into #followers.
    double weight;
  };

  /// Its block of @p matrix.
  Stiffness stiffness(const SparseMatrix &matrix) const;

  /// Calls visit(leader, first, last) with the terms of each leader.
  template <typename Visit>
  void for_each_leader(const Visit &visit) const {
    for (auto first = terms.begin(), last = first; first != terms.end(); first = last) {
      while (last != terms.end() && last->leader == first->leader)
        ++last;
      visit(first->leader, first, last);
    }
  }

  /// Owned, node by node. The apex comes last.
  boost::container::static_vector<unsigned int, max_size> followers;

  std::vector<Term> terms; ///< By rising leader.
};

} // namespace tertium
