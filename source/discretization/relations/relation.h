#pragma once

#include "material/kinematics.h"
#include "model/loads/load.h"
#include "solver/vector.h"

namespace tertium {

/// Where a relation comes from, and what its value is taken from.
struct RelationOrigin {
  /// The last two are a Linkage's. Every rigid motion keeps a link, and a guide may be a support.
  enum Kind { hanging, normal, coupled, periodic, equation, extension, link, guide };

  /// Whether it only holds a body together.
  bool is_inner() const { return kind == hanging || kind == link; }

  Kind kind = hanging;
  unsigned int source = 0; ///< The index of its boundary, periodic pair, extension or linkage.
  Point3 position;
  Vector3 direction; ///< The normal or the period; else its first entry is the value.

  double uncertainty = 0;  ///< The angle to which the mesh leaves the normal uncertain.
  bool is_strict = true;   ///< If false, it gives way where other conditions contradict it.
  unsigned int number = 0; ///< By which a Linkage knows it.
};

/// Unknowns with their factors.
using Combined = std::vector<std::pair<GlobalDof, double>>;

/// A sum of unknowns that must have a given value. The first one follows the others if it can.
struct Relation : RelationOrigin {
  Combined terms;
};

/// The relations of all ranks in the order of those: on every rank, or on rank 0 alone. Collective.
std::vector<Relation> gather_relations(MPI_Comm communicator, const std::vector<Relation> &own,
                                       bool on_all_ranks = false);

/// By their first unknowns.
std::vector<Relation> sorted(std::vector<Relation> relations);

/// Those in all their terms.
std::vector<GlobalDof> unknowns_in(const std::vector<Relation> &relations);

/// Keeps one of each run with the same first unknown.
void drop_repeats(std::vector<Relation> &relations);

} // namespace tertium
