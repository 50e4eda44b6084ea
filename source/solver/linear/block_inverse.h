#pragma once

#include "solver/linear/tangent.h"
#include "solver/system_layout.h"

namespace tertium {

/// An approximate inverse of a diagonal block of the tangent, without its prescribed unknowns.
class BlockInverse {
public:
  virtual ~BlockInverse() = default;

  /// Takes up the tangent's present values. False if the block is singular. Collective.
  virtual bool update() = 0;

  /// Takes up only what is cheap to renew. Collective.
  virtual bool refresh() { return true; }

  /// Turns more exact from the next update() on. False if it cannot. Collective.
  virtual bool sharpen() { return false; }

  /// Sets the block's free entries of @p result and leaves the rest alone. Collective.
  virtual void apply(const Vector &right_side, Vector &result) = 0;

  /// What update() costs, in calls of apply().
  virtual double update_cost() const = 0;

  /// The unknowns of the coarsest level, if this is a multigrid. Collective.
  virtual std::size_t coarsest_size() const { return 0; }

  /// Whether the last update() found that the block is not positive definite.
  virtual bool is_indefinite() const { return false; }
};

/// MUMPS on the block @p rows. Throws FactorsTooLarge if its factors would exceed @p max_bytes.
std::unique_ptr<BlockInverse> make_direct_inverse(const SystemLayout &layout,
                                                  const Tangent &tangent, Range rows,
                                                  double max_bytes);

/// The same with no limit on the memory, or null if it would take more than @p most_operations.
std::unique_ptr<BlockInverse> make_cheap_direct_inverse(const SystemLayout &layout,
                                                        const Tangent &tangent, Range rows,
                                                        double most_operations);

/// The same for a block of components that do not couple: it leaves out the entries that are zero
/// now.
std::unique_ptr<BlockInverse> make_decoupled_inverse(const SystemLayout &layout,
                                                     const Tangent &tangent, Range rows);

/// One multigrid cycle for the first two fields.
std::unique_ptr<BlockInverse> make_cycle_inverse(const SystemLayout &layout,
                                                 const Tangent &tangent);

} // namespace tertium
