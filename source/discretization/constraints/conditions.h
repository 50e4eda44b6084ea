#pragma once

#include "discretization/constraints/constraints.h"
#include "discretization/constraints/selection.h"

namespace tertium {

/// Where the boundaries act, the values they prescribe, and the ties between unknowns.
class Conditions {
public:
  /// An owned unknown with a prescribed value. Where boundaries meet, it belongs to the later one.
  struct Prescription {
    unsigned int node;
    unsigned int component;
    unsigned int boundary;
  };

  /// Throws InputError for a boundary that selects nothing, and for two that disagree. The space
  /// gets the ghosts that the ties need. The @p linkages must outlive this.
  Conditions(Space &space, Linkages linkages);

  /// Overwrites the prescribed entries of the reduced vector @p y. They start out from, or hold,
  /// those of @p initial. Collective.
  void prescribe(const Instant &instant, const Vector &initial, Vector &y) const;

  const Constraints &constraints() const { return *tied; }

  /// Whether the motion across an outer face, with this normal, is not that of its own cell.
  bool is_wall(unsigned int face, const Vector3 &normal) const;

  /// Whether a face has a node on the seam of any linkage.
  bool is_on_seam(const Face &face) const;

  /// Whether a condition can put a force on an owned or ghost unknown.
  bool is_held(unsigned int dof) const { return held[dof]; }

  /// Whether the equations have no say in an owned unknown: it is prescribed, or follows only such.
  bool is_given(unsigned int dof) const { return given[dof]; }

  const Linkages linkages;
  std::vector<Selection> selections; ///< For each boundary.
  std::vector<Prescription> prescriptions;

  /// For owned and ghost unknowns. It includes the ties' followers, and those that no equation
  /// holds: p outside the media, the radial displacement on the axis, and the fields that a model
  /// or a material has no equation for.
  std::vector<bool> is_prescribed;

private:
  std::vector<bool> find_idle_unknowns() const;
  /// All of them, on rank 0.
  std::vector<Relation> find_relations(const std::vector<bool> &is_fixed);
  void add_linked(std::vector<bool> is_taken, std::vector<Relation> &relations);
  void mark_supports(std::vector<bool> is_fixed);
  void mark_given();

  /// From flags for the owned unknowns.
  std::vector<bool> with_ghosts(const std::vector<bool> &owned) const;

  const Space &space;
  std::optional<Constraints> tied;
  std::set<unsigned int> wall_faces; // whatever their nodes' components say
  std::vector<bool> is_guided;       // prescribed or coupled
  std::vector<bool> held;            // that, or in any relation but an inner one
  std::vector<bool> given;
};

} // namespace tertium
