#pragma once

#include "base/parallel/collective.h"
#include "solver/linear/block_inverse.h"
#include "solver/multigrid/galerkin_product.h"

namespace tertium {

/// The levels below the finest, until the couplings are replaced. Every call is collective.
class CoarseLevel {
public:
  CoarseLevel(const SystemLayout &fine, const NodeSlots &nodes, const Prolongation &prolongation,
              const Tangent &tangent, const CouplingSprings &springs, bool may_factorize);

  /// Takes up the present values. False if the level is singular.
  bool update();

  /// Adds the level's solution for @p defect to the owned entries of @p x.
  void correct(const Vector &defect, Vector &x);

  std::size_t coarsest_size() const;

  bool may_factorize; ///< False once that has proved too dear, so that no later level tries it.

private:
  /// The blocks of this rank's part, by the ranks that own their rows.
  struct Parts {
    Mail<std::pair<unsigned int, unsigned int>> places; ///< Global nodes. Only for the first time.
    Mail<std::array<double, 9>> values;
  };
  Parts multiply(bool with_places) const;

  void make_matrix(const Mail<std::pair<unsigned int, unsigned int>> &places);
  void make_inverse();

  const NodeSlots &nodes;
  const Prolongation &prolongation;
  const GalerkinProduct product;
  const double fine_entries;
  std::vector<unsigned int> rank_ends; // of the global coarse nodes

  SystemLayout layout;
  std::optional<Tangent> matrix;
  std::vector<std::pair<int, int>> targets; // of each block that arrives: its entry and row length
  std::vector<unsigned int> first_dofs;     // by column of the prolongation
  std::unique_ptr<BlockInverse> inverse;
  Vector right_side, solution;
  std::vector<double> padded; // four entries for each of those columns
};

} // namespace tertium
