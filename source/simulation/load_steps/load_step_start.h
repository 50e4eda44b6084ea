#pragma once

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
  void apply_to(ContactSystem &system) const;

  /// For a system on another mesh.
  LoadStepStart transferred(const DiscreteSystem &from, const DiscreteSystem &to) const;

  double time = 0; ///< At which the present load step has begun.
  std::optional<Vector>
      state; ///< There, or at its end once that is reached. None before the first end.

  /// What each boundary, extension or medium has applied in that state, by the title of its
  /// section.
  std::map<std::string, Vector> forces;
};

} // namespace tertium
