#pragma once

#include "solver/linear/factorization.h"
#include "solver/multigrid/node_slots.h"

#include <optional>

namespace tertium {

/// The couplings as springs between displacements: each block adds BᵀB to the matrix, where B has a
/// row for each direction in which it is stiff. That is exact for its stiff part.
class CouplingSprings {
public:
  CouplingSprings(const SystemLayout &layout, const Tangent &tangent)
      : layout(layout), tangent(tangent) {}

  /// Takes up the tangent's present values. False if that fails. Collective.
  bool update();

  /// Whether any rank has a stiff spring.
  bool exist() const { return forces.size() > 0; }

  /// Sets the flags of the owned nodes that a stiff spring holds.
  void mark_nodes(const NodeSlots &nodes, std::vector<bool> &is_held) const;

  /// Takes a Jacobi step on those nodes for the @p defect of the stored matrix, and with it
  /// balances the stiff springs exactly. Collective.
  void relax(const Vector &defect, Vector &x);

  /// Subtracts the springs' forces after the last relax().
  void subtract_forces(Vector &defect) const;

  /// The columns of B, for three rows of a block at a time. They are made no stiffer than the
  /// solids: the functions of a coarse level do not match across a coupling, and would lock.
  struct Column {
    unsigned int unknown; ///< A local index of the couplings' reach.
    std::array<double, 3> entries;
  };
  std::vector<std::vector<Column>> softened;

private:
  struct Entry {
    GlobalDof spring; // a local index of the forces, once it is with the owner of the row
    unsigned int row;
    double value;
  };

  /// Fills in #softened, and returns the entries of the stiff springs.
  std::vector<Entry> split_blocks();

  void send_to_owners(const std::vector<Entry> &own);
  bool factorize();

  const SystemLayout &layout;
  const Tangent &tangent;
  Vector compliance; // on the reach: one over the diagonal of a free displacement, and else 0

  unsigned int n_own = 0;     // stiff ones
  std::vector<Entry> entries; // in the owned rows, by spring
  std::vector<unsigned int> rows;
  Vector forces; // Its ghosts are the springs of other ranks that hold owned rows.
  std::optional<FactorPattern> pattern;
  std::unique_ptr<Factorization> factors;
};

} // namespace tertium
