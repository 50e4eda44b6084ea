#pragma once

#include "discretization/assembly/history_store.h"
#include "discretization/constraints/bodies.h"
#include "terms/equation_term.h"

namespace tertium {

class TermLoop;

/// Where each extension acts; nowhere if it is no term. Collective.
std::vector<Selection> select_term_places(const Space &space);

/// The CellTerm and FaceTerm of all extensions. States come with their ghost values, and only the
/// functions of an EquationTerm communicate.
class PluginTerms : public EquationTerm {
public:
  PluginTerms(const Space &space, HistoryStore &history);
  ~PluginTerms() override;

  void begin(const Instant &instant) override;
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;
  double energy(const Step &step, const Vector &end) override;

  /// What one term applies to this rank's nodes.
  void for_each_share(unsigned int extension, const Vector &state, const LoadSink &sink) const;

  /// How the terms resist the rigid modes of owned cells.
  std::vector<Spring> springs(const Vector &state);

private:
  template <typename Visit>
  void run(unsigned int extension, const Vector &state, bool wants_tangent, bool is_iterate,
           const Visit &visit) const;

  void add_terms(const Vector &state, Residual &residual, TangentMatrix &tangent);

  /// Of the terms that have no energy.
  Vector forces_without_energy(const Vector &state) const;

  const Space &space;
  std::vector<std::unique_ptr<TermLoop>> loops; // by extension; null for one that is no term
  Instant instant;
  Vector previous;
  Vector their_forces; // those, at the last iterate
};

} // namespace tertium
