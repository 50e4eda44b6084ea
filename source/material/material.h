#pragma once

#include <tertium/material/conductivity_law.h>
#include <tertium/material/history_law.h>
#include <tertium/material/regularization.h>

#include "material/kinematics.h"
#include "material/point_terms.h"

#include <memory>

namespace tertium {

/// The small-strain moduli of a law.
struct InitialModuli {
  double bulk = 0;
  double shear = 0;

  double young() const { return 9 * bulk * shear / (3 * bulk + shear); }
};

InitialModuli initial_moduli(const SolidLaw &law, double temperature);

/// The exponent m with which a law's stress grows, as J^-m, when it is squeezed flat.
double barrier_exponent(const SolidLaw &law, double temperature);

/// Whether the law's tangent has the major symmetry, as far as a few deformations show.
bool has_symmetric_tangent(const SolidLaw &law, double temperature);

/// The undeformed gap that a point of a medium lies in.
struct GapShape {
  Vector3 normal;
  double width = 0;

  /// The true initial width over #width, which a medium that the program meshes makes up.
  double true_share = 1;

  /// Up to this width, parts that rest on each other count as touching. 0 if they do not.
  double resting_width = 0;

  bool conducts = true;
  double grip_modulus = 0; ///< Against shear across the gap, besides the law's.
};

/// What a material's response depends on, besides the variables at the point.
struct PointConditions {
  double law_scale = 1; ///< Multiplies the law: γ over the law's own shear modulus in a medium.
  RegularizationModuli moduli;
  GapShape gap;
  bool thermal = true;
  const PointHistory *history = nullptr; ///< For a HistoryLaw.

  double rate_factor = 0; ///< dθ/dt = rate_factor · (θ − rate_origin).
  double rate_origin = 0;

  // These change the tangent alone, to steer Newton's method.
  double tangent_weight = 1;
  double shift = 0;
  double least_stress = 0;
};

/// A conductivity with its derivatives.
struct Conductivity {
  double value = 0;
  double by_temperature = 0;
  Matrix3 by_deformation;
};

/// The point-wise behaviour of a solid or a third medium.
struct Material {
  std::unique_ptr<SolidLaw> law;
  const HistoryLaw *history_law = nullptr; ///< The same law, if it is one.
  InitialModuli moduli;                    ///< Of the law, before PointConditions::law_scale.

  /// It is then known to be symmetric everywhere, with moduli that no temperature changes.
  bool is_built_in = false;
  bool is_symmetric = true;
  bool has_energy = true;

  double thermal_expansion = 0;
  double reference_temperature = 0;
  double volumetric_heat_capacity = 0;

  double constant_conductivity = 0;
  Expression conductivity_formula; ///< In θ. Unset if the conductivity is constant.

  // A third medium has these; a solid does not.
  std::unique_ptr<Regularization> regularization;
  std::unique_ptr<ConductivityLaw> conductivity_law;
  double solid_conductivity = 0;
  double closed_fraction = 0; ///< As in MediumState.

  bool is_medium() const { return regularization != nullptr; }

  /// K at F = I, which turns the thermal strain into a stress.
  double bulk_modulus(double temperature) const;

  /// The law's response with thermal expansion, before PointConditions::law_scale.
  void respond(const Deformation &deformation, double temperature, const PointHistory *history,
               SolidResponse &response) const;

  Conductivity conductivity(const Deformation &deformation, double temperature,
                            const SolidResponse &response, const PointConditions &conditions) const;

  /// Adds the energy or, if it is asked for, the flux and tangent. Returns J, and adds nothing if
  /// J is not positive. A law without an energy adds none.
  double add_terms(const PointConditions &conditions, PointTerms &terms) const;
};

} // namespace tertium
