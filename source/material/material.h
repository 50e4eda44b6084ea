#pragma once

#include <tertium/material/conductivity_law.h>
#include <tertium/material/history_law.h>
#include <tertium/material/regularization.h>

#include "material/built_in_law.h"
#include "material/dilatation_terms.h"
#include "material/point_terms.h"
#include "material/solid/elastic_constants.h"
#include "material/strain_law.h"

#include <memory>

namespace tertium {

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
};

/// dθ/dt = factor · (θ − origin), where the origin lies beyond the start of the substep by `memory`
/// times the change over the substep before.
struct TemperatureRate {
  double factor = 0; ///< 0 in steady conduction.
  double origin = 0, start = 0, memory = 0;
};

/// What a material's response depends on, besides the variables at the point.
struct PointConditions {
  double law_scale = 1; ///< Multiplies the law: γ over the law's own shear modulus in a medium.
  RegularizationModuli moduli;
  GapShape gap;
  bool thermal = true;
  const PointHistory *history = nullptr; ///< For a HistoryLaw.

  TemperatureRate rate;
  bool mechanical = true;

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
  const BuiltInLaw *built_in = nullptr;    ///< Likewise.
  StrainLaw *strain_law = nullptr;         ///< Likewise.
  InitialModuli moduli; ///< Of the law at θ₀, before PointConditions::law_scale.

  bool is_symmetric = true;
  bool has_energy = true;
  bool makes_heat = false; ///< The last entry of its history is then that of the last substep.

  bool is_plane_stress = false;
  bool is_locking_free = false;
  bool has_incompatible_modes = false;
  bool is_integrated_less = false;

  double reference_temperature = 0; ///< θ₀, at which it is free of stress.
  Property thermal_expansion;       ///< The mean coefficient from θ₀ less #expansion_offset.
  double expansion_offset = 0;
  double density = 0;
  Property heat_capacity;

  bool conducts = true; ///< False where the temperature is given, or stays as it starts.
  bool conducts_undeformed = false;
  double constant_conductivity = 0;
  Expression conductivity_formula; ///< In θ. Unset if the conductivity is constant.

  // A third medium has these; a solid does not.
  std::unique_ptr<Regularization> regularization;
  std::unique_ptr<ConductivityLaw> conductivity_law;
  double solid_conductivity = 0;
  double closed_fraction = 0; ///< As in MediumState.

  bool is_medium() const { return regularization != nullptr; }
  bool is_small_strain() const { return strain_law != nullptr && strain_law->is_small(); }
  bool ignores_deformation_in_conduction() const {
    return conducts_undeformed || is_small_strain();
  }
  bool stores_heat() const { return density > 0 && heat_capacity; }

  std::vector<HistoryVariable> history_variables() const;

  /// The thermal strain over the temperature. It outlives this.
  std::function<double(double)> thermal_strain() const;

  /// 3 K times that, with the law's K at F = I. It is 0 for a StrainLaw, which needs none.
  double thermal_stress(double temperature) const;

  /// With the hoop stretch or, in plane stress, that of the thickness.
  Deformation deformation_at(const PointTerms &terms, double temperature,
                             const PointHistory *history) const;

  /// The law's energy and response with thermal expansion, before PointConditions::law_scale.
  double energy(const Matrix3 &F, double temperature, const PointHistory *history) const;
  void respond(const Deformation &deformation, double temperature, const PointHistory *history,
               SolidResponse &response) const;

  /// The same at a point of a cell. With a @p dilatation, the mean stress goes there instead.
  DissipatedHeat respond(const Deformation &deformation, double temperature,
                         const PointConditions &conditions, DilatationTerms *dilatation,
                         SolidResponse &response) const;

  /// For a law with history.
  StepError step_error(const PointHistory &history) const;

  Conductivity conductivity(const Deformation &deformation, double temperature,
                            const SolidResponse &response, const PointConditions &conditions) const;

  /// Adds the energy or, if it is asked for, the flux and tangent. Returns J, and adds nothing if
  /// J is not positive. A law without an energy adds none. Throws PropertyOutOfRange.
  double add_terms(const PointConditions &conditions, PointTerms &terms) const;
};

} // namespace tertium
