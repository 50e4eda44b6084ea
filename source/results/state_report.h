#pragma once

#include <tertium/output/postprocessor.h>

#include "connections/connections.h"
#include "contact/contact_surface.h"
#include "contact/estimate/medium_error.h"
#include "results/cut.h"
#include "results/probe.h"

#include <set>

namespace tertium {

struct NamedPostprocessor {
  std::string name;
  std::shared_ptr<Postprocessor> plugin;
  std::function<SourceLocation(const std::string &key)> where;
};

/// The numbers reported for one state.
struct StateReport {
  /// Released scripts may count the columns, and postprocessors may have taken these names.
  void append_late(const Columns &more);

  Columns columns;
  std::set<std::string> late_columns; ///< Those that the rows of an old checkpoint lack.
  std::vector<Resultant> resultants;  ///< Those in the columns.
  std::vector<ContactSurface> surfaces;
  std::vector<PartContacts> contacts; ///< Of the media, and then of the bonds.
};

/// Those of a medium that a checkpoint of version 1 lacks. Its rows get `nan` there.
std::set<std::string> columns_after_version_1(const Domain &medium);

/// Derives the columns of results.csv that describe a state.
class StateReporter {
public:
  /// Throws InputError for a probe or a cut outside the mesh, or a postprocessor that rejects the
  /// case.
  StateReporter(ContactSystem &system, const Connections &connections,
                const std::vector<Probe> &probes, const std::vector<Cut> &cuts,
                const std::vector<NamedPostprocessor> &postprocessors);

  /// The system must be linearized at @p x. It completes the @p assessment with the penetration.
  /// Collective.
  StateReport report(const Vector &x, double time, Assessment &assessment);

  /// The columns PROBE.SYMBOL_x, … of nodal vectors, whose @p values come with their ghosts.
  /// Collective.
  Columns probe_vector(const std::string &symbol, const Vector &values) const;

  /// Runs them on the initial state, so that their faults show before any solving. Collective.
  void try_postprocessors() const;

private:
  void add_postprocessors(const Solution &solution, Columns &columns) const;

  ContactSystem &system;
  const Connections &connections;
  const std::vector<Probe> &probes;
  const std::vector<NamedPostprocessor> &postprocessors;
  std::vector<LocatedPoint> probe_points;
  std::vector<CutResultants> cut_resultants;
};

} // namespace tertium
