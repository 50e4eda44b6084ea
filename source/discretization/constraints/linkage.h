#pragma once

#include "discretization/space.h"
#include "mesh/separate_bodies.h"
#include "solver/stepping/instant.h"

namespace tertium {

/// Ties unknowns together, besides what the boundaries' conditions do.
class Linkage {
public:
  Linkage(std::string title, SourceLocation where)
      : title(std::move(title)), where(std::move(where)) {}
  virtual ~Linkage() = default;

  /// Its relations, of the kinds `link` and `guide`. Any one rank gives each. @p is_taken tells the
  /// owned unknowns that are prescribed or follow others already. Collective, and called once.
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

  /// What it makes one body of. It is the same on every rank.
  Joints joints;

  /// What it holds by other means than relations, to first order in the undeformed state. Every
  /// rank has each, with at least its owned terms.
  std::vector<Relation> restraints;

  /// The outer faces that it hides, and the unknowns of θ at the nodes of all that it touches. Two
  /// faces with such nodes are never in contact. Each rank knows those of its own and ghost cells.
  std::set<FaceId> closed_faces;
  std::set<GlobalDof> seam;

  bool has_on_seam(const Space &space, const Face &face) const;

protected:
  /// Adds to those two the @p faces and @p nodes that any rank names. Collective.
  void hide(const Space &space, const std::vector<FaceId> &faces,
            const std::vector<GlobalDof> &nodes);
};

using Linkages = std::vector<Linkage *>;

} // namespace tertium
