#pragma once

#include "discretization/space.h"
#include "mesh/separate_bodies.h"
#include "solver/stepping/instant.h"

namespace tertium {

/// Ties unknowns together, besides what the boundaries' conditions do. Its data are the same on
/// every rank.
class Linkage {
public:
  Linkage(std::string title, SourceLocation where)
      : title(std::move(title)), where(std::move(where)) {}
  virtual ~Linkage() = default;

  /// All its relations, of the kinds `link` and `guide`. @p is_taken tells the owned unknowns that
  /// are prescribed or follow others already. Collective, and called once.
  virtual std::vector<Relation> relations(const std::vector<bool> &is_taken) = 0;

  /// Gives the value of each of those at an @p instant.
  using Values = std::function<double(const Relation &)>;
  virtual Values values_at(const Instant & /*instant*/) const {
    return [](const Relation &relation) { return relation.direction[0]; };
  }

  const std::string title; ///< "Bolt 'm10'", for messages.
  const SourceLocation where;

  /// The boundary whose forces it applies; no_index if it only acts between parts.
  unsigned int source = no_index;

  /// What it makes one body of.
  Joints joints;

  /// What it holds by other means than relations, to first order in the undeformed state.
  std::vector<Relation> restraints;

  /// The outer faces that it hides, and the unknowns of θ at the nodes of all that it touches. Two
  /// faces with such nodes are never in contact.
  std::set<FaceId> closed_faces;
  std::set<GlobalDof> seam;
};

using Linkages = std::vector<Linkage *>;

/// Those of the @p wanted unknowns, which all ranks list alike, whose owners have set their
/// @p flags. Collective.
std::set<GlobalDof> flagged_among(const Space &space, const std::vector<bool> &flags,
                                  const std::vector<GlobalDof> &wanted);

} // namespace tertium
