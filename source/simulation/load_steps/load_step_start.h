#pragma once

#include "connections/connections.h"
#include "contact/contact_system.h"
#include "simulation/load_steps/load_steps.h"

namespace tertium {

/// What a load step must know of the one before it. Every call is collective.
struct LoadStepStart {
  /// Takes note of the solution @p x that ends a load step. The system must be linearized at it as
  /// the solver has left it.
  void record(ContactSystem &system, const Vector &x);

  /// Keeps only the forces that fade in the load step that the @p system is of. It must be at an
  /// instant that holds all of their change back.
  void select_fading(const ContactSystem &system, const LoadSteps &load_steps);

  /// Has the @p system go on from here.
  void apply_to(ContactSystem &system) const {
    start_supports(system);
    let_forces_fade(system);
  }
  void start_supports(ContactSystem &system) const;
  void let_forces_fade(ContactSystem &system) const;

  /// For a system on another mesh.
  LoadStepStart transferred(const DiscreteSystem &from, const DiscreteSystem &to) const;

  double time = 0; ///< At which the present load step has begun.

  /// There, or at its end once that is reached. None before the first end.
  std::optional<Vector> state;
  ConnectionMemories memories; ///< In that state.

  /// What each boundary, extension, medium or bond has applied in that state, by the title of its
  /// section.
  std::map<std::string, Vector> forces;

  BondingStates bonding;
};

} // namespace tertium
