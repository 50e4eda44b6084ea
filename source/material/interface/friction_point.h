#pragma once

#include <tertium/material/friction_law.h>

#include "material/material.h"

namespace tertium {

/// A vector along a gap, in the orthonormal frame that follows its first tangent.
using Tangential = dealii::Tensor<1, 2>;

/// A change of F and θ at a point, or a derivative by those. In a meshed medium, the pressure is a
/// variable of its own.
struct PointChange {
  Matrix3 deformation;
  double temperature = 0, pressure = 0;

  double operator*(const PointChange &other) const {
    return scalar_product(deformation, other.deformation) + temperature * other.temperature +
           pressure * other.pressure;
  }
};

/// Faces that stick may give by this share of what is left of their gap. So the contact tolerance
/// bounds it, and it grows with the stage.
constexpr double elastic_slip_share = 0.05;

/// What presses the faces together at a point.
struct NormalContact {
  /// Of a drawn medium that has the deformation @p F.
  static NormalContact in(const Material &medium, const Matrix3 &F, double temperature,
                          const PointConditions &conditions);

  double pressure = 0, gap = 0;
  double reach = 0; ///< How far the faces may give while they stick.
  double area = 1;  ///< That the pressure acts on, over the undeformed one.
  PointChange pressure_rate, reach_rate, area_rate;
  double tangent_weight = 1; ///< As in PointConditions.
};

/// The friction of one medium.
struct FrictionModel {
  std::unique_ptr<FrictionLaw> law; ///< Null without friction.
  Expression coefficient;           ///< In p and θ. May be unset.
  double heat_share = 1;
};

/// Friction at a point of a medium in one state. Forces and work are per undeformed area.
struct FrictionResponse {
  /// The shear traction over the present bound, at the end of a @p step in the linear model.
  Tangential traction_after(const PointChange &step) const;

  /// The change of the #trial in that step.
  Tangential slip_in(const PointChange &step) const;

  /// At a fixed bound, the energy of stick and slip beyond its slope, as the trial makes a @p move.
  double energy_beyond_slope(const Tangential &move) const;

  Matrix3 stress; ///< Its part of P.
  double pressure = 0, gap = 0;
  double bound = 0;     ///< The greatest shear traction.
  Tangential mobilized; ///< The shear traction over that.
  Vector3 direction;    ///< The same in space.
  double motion = 0;    ///< Of one face along the other in this substep,
  double slip = 0;      ///< and its part that is not elastic.
  double earlier_bound = 0;
  double work = 0;

  /// The elastic slip if the faces stuck, and the most that they can bear.
  Tangential trial;
  double reach = 0;

  // These are set with the tangent.
  double steered_bound = 0;
  Tangential predicted;                               ///< What it takes for #mobilized.
  dealii::Tensor<4, 3> stiffness;                     ///< Symmetric, and positive semidefinite.
  std::array<std::array<PointChange, 3>, 3> coupling; ///< The rest of the derivative of #stress.
  PointChange work_rate;
  std::array<PointChange, 2> trial_rates, mobilized_rates;
};

/// Stick and slip at one point of a medium, over one substep. See doc/theory/equations.md.
struct FrictionPoint {
  explicit FrictionPoint(const GapShape &gap, unsigned int dimension);

  /// Starts a substep from the deformation @p F, with what a FrictionResponse there had. A gap that
  /// closes along @p approach makes no slip; for a zero vector, that is its normal. The gap is
  /// wider than F has it by the @p allowed_overlap.
  void begin(const Matrix3 &F, double allowed_overlap, const Vector3 &approach,
             const Vector3 &direction, double bound);

  /// Empty where nothing presses, and nothing did at the start. Throws PropertyOutOfRange.
  std::optional<FrictionResponse> respond(const FrictionModel &friction, const Matrix3 &F,
                                          double temperature, const NormalContact &contact,
                                          double time_step, bool with_tangent) const;

  /// Follows a step of Newton's method from the state of @p response.
  void predict(const FrictionResponse &response, const PointChange &step, double length);

  GapShape shape;
  std::array<Vector3, 2> tangents;

  std::array<double, 2> start_place{}; ///< Of one face along the other, in multiples of #tangents.
  double start_gap = 0, start_bound = 0;
  double start_tilt = 0; ///< The angle between the faces.
  Tangential start_mobilized;
  bool starts_loaded = false; ///< The present bound then stands for that at the start.

  /// What the last linear model gave for FrictionResponse::mobilized. The tangent is formed with
  /// it, so that a step which reverses the slip is followed by one that makes it stick.
  Tangential predicted;
};

} // namespace tertium
