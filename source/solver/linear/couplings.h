#pragma once

#include "solver/vector.h"

#include <array>
#include <map>

namespace tertium {

/// The part of a tangent that is not stored entry by entry: a sum of BᵀKB, where each small dense K
/// acts on a few weighted sums B of the unknowns. Stored, those would be large dense blocks. Unlike
/// the stored matrix, it may join other unknowns from one solve to the next.
class Couplings {
public:
  static constexpr unsigned int max_size = 13;
  using Values = std::array<double, max_size>; ///< One for each variable of a block.
  using Stiffness = std::array<Values, max_size>;

  /// An entry of B. Its unknown is a global index in replace(), and a local one of #reach in a
  /// Block.
  struct Weight {
    GlobalDof unknown;
    unsigned int variable;
    double value;
  };

  /// The variables that are sums of displacements come first. The first vector among them is the
  /// one in which the block may be far stiffer than the stored matrix.
  struct Block {
    /// Calls visit(unknown, first, last) with the weights of each unknown.
    template <typename Visit>
    void for_each_unknown(const Visit &visit) const {
      for (auto first = weights.begin(), last = first; first != weights.end(); first = last) {
        while (last != weights.end() && last->unknown == first->unknown)
          ++last;
        visit(first->unknown, first, last);
      }
    }

    unsigned int size = 0, n_displacements = 0;

    /// If not 0, it is stiff in up to this many combinations of all its displacements instead.
    unsigned int n_constraints = 0;

    std::vector<Weight> weights; ///< By rising unknown.
    Stiffness stiffness{};
  };

  /// The product in the first @p size variables.
  static Values times(const Stiffness &stiffness, const Values &variables,
                      unsigned int size = max_size);

  /// There are no blocks yet.
  explicit Couplings(Partition partition) : reach(std::move(partition)) {}

  /// Replaces the blocks that this rank has in one @p group. Collective.
  void replace(unsigned int group, std::vector<Block> fresh);

  Block &at(unsigned int group, std::size_t index) {
    return blocks[groups.at(group).begin + index];
  }
  const Block &at(unsigned int group, std::size_t index) const {
    return blocks[groups.at(group).begin + index];
  }

  void clear_stiffnesses();

  /// Adds to those @p rows of @p product. Collective.
  void add_product(Range rows, const Vector &y, Vector &product) const;

  /// Collective.
  Vector diagonal() const;

  /// Whether any rank has a block.
  bool exist() const { return has_blocks; }

  /// Counts the calls of replace().
  std::size_t revision() const { return n_replacements; }

  std::vector<Block> blocks;
  Partition reach; ///< Its ghosts are the unknowns of other ranks that the blocks have.

private:
  std::map<unsigned int, Range> groups;
  bool has_blocks = false;
  std::size_t n_replacements = 0;
  mutable Vector known, sums; // on the reach
};

} // namespace tertium
