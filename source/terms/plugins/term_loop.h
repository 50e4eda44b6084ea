#pragma once

#include <tertium/discretization/extension.h>

#include "discretization/assembly/history_store.h"

namespace tertium {

/// Calls one CellTerm or FaceTerm on each of its cells or faces.
class TermLoop {
public:
  /// One unknown of a cell, in deal.II's order.
  struct Unknown {
    unsigned int node; ///< Into Space::nodes.
    unsigned int component;
    unsigned int dof; ///< no_index for a p that a solid only carries along.
  };
  using Visit = std::function<void(const Cell &, const std::vector<Unknown> &, const LocalTerms &)>;

  static std::unique_ptr<TermLoop> make(const Space &space, unsigned int extension,
                                        HistoryStore &history);
  virtual ~TermLoop() = default;

  /// @p local comes with what the term reads. @p is_iterate is as in HistoryStore::open().
  virtual void run(LocalTerms &local, bool is_iterate, const Visit &visit) = 0;
};

} // namespace tertium
