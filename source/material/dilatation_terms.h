#pragma once

#include <tertium/material/history_law.h>

#include "material/kinematics.h"

namespace tertium {

/// In a locking-free cell the law sees F̄ = (J̄/J)^(1/3) F, where J̄ is the cell's projection of J.
/// These are the terms in J̄ at one point.
struct DilatationTerms {
  Matrix3 modified(const Deformation &deformation) const {
    return std::cbrt(jacobian / deformation.J) * deformation.F;
  }

  /// Turns the derivatives by F̄ into those by F at a fixed J̄, and sets the members below.
  void split(const Deformation &deformation, SolidResponse &response, DissipatedHeat &heat);

  /// The mean stress that the tangent is formed with.
  double steered_tension() const { return tension - drift * tension_by_jacobian; }

  double jacobian = 1; ///< J̄.
  double drift = 0;    ///< Its part that the last step of Newton's method has not predicted.

  double tension = 0; ///< The mean Cauchy stress, which is the energy's derivative by J̄.
  double tension_by_jacobian = 0;
  double tension_by_temperature = 0;
  Matrix3 tension_by_deformation;
  Matrix3 stress_by_jacobian;
  double heat_by_jacobian = 0;
};

} // namespace tertium
