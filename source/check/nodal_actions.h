#pragma once

#include "contact/contact_system.h"

namespace tertium {

/// The forces and heat flows that act on each node from outside its solid, each found from its own
/// cause.
struct NodalActions {
  /// The system must be linearized at @p x, in a substep that is not yet committed. Collective.
  NodalActions(ContactSystem &system, const Vector &x);

  Vector applied;   ///< By boundaries and extensions.
  Vector volume;    ///< Body forces, heat sources and cavity pressures.
  Vector inertia;   ///< Of the BodyTerms.
  Vector reactions; ///< Of supports, and of relations between unknowns.
  Vector media;
  Vector friction;
  Vector storage; ///< In a transient run, the heat that the solids make less what they store.

  /// The share of #reactions that belongs to no boundary, as where a temperature stays as it is.
  Vector unclaimed;

  std::array<const Vector *, 7> all() const {
    return {&applied, &volume, &inertia, &reactions, &media, &friction, &storage};
  }
};

} // namespace tertium
