#pragma once

#include "discretization/assembly/history_store.h"
#include "discretization/assembly/tangent_matrix.h"
#include "discretization/constraints/bodies.h"

namespace tertium {

class TermLoop;

/// Where each extension acts; nowhere if it is no term. Collective.
std::vector<Selection> select_term_places(const Space &space);

/// Adds up the terms of the extensions. States come with their ghost values, and only
/// set_instant() communicates.
class PluginTerms {
public:
  PluginTerms(const Space &space, HistoryStore &history);
  ~PluginTerms();

  /// @p initial stands in for a start that @p instant lacks.
  void set_instant(const Instant &instant, const Vector &initial);

  /// Adds their forces and heat flows at an iterate, and their tangent.
  void linearize(const Vector &state, Residual &residual, TangentMatrix &tangent);

  /// That of the owned cells, for the terms that have one.
  double energy(const Vector &state);

  /// Subtracts the forces of all other terms from @p load.
  void add_loads_without_energy(const Vector &state, Vector &load);

  /// What one term applies to this rank's nodes.
  Resultant applied(unsigned int extension, const Vector &state) const;

  /// How the terms resist the rigid modes of owned cells.
  std::vector<Spring> springs(const Vector &state);

private:
  template <typename Visit>
  void run(unsigned int extension, const Vector &state, bool wants_tangent, bool is_iterate,
           const Visit &visit) const;

  const Space &space;
  std::vector<std::unique_ptr<TermLoop>> loops; // by extension; null for one that is no term
  Instant instant;
  Vector previous;
};

} // namespace tertium
