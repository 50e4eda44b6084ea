#pragma once

#include <tertium/material/friction_law.h>

#include "material/material.h"

namespace tertium {

/// A vector along a gap, in the orthonormal frame that follows its first tangent.
using Tangential = dealii::Tensor<1, 2>;

/// A change of F and θ at a point, or a derivative by both.
struct PointChange {
  Matrix3 deformation;
  double temperature = 0;

  double operator*(const PointChange &other) const {
    return scalar_product(deformation, other.deformation) + temperature * other.temperature;
  }
};

/// The friction of one medium.
struct FrictionModel {
  std::unique_ptr<FrictionLaw> law; ///< Null without friction.
  Expression coefficient;           ///< In p and θ. May be unset.
  double heat_share = 1;
};

/// Friction at a point of a medium in one state. Forces and work are per undeformed area.
struct FrictionResponse {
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
  dealii::Tensor<4, 3> stiffness;                     ///< Symmetric, and positive semidefinite.
  std::array<std::array<PointChange, 3>, 3> coupling; ///< The rest of the derivative of #stress.
  PointChange work_rate;
  std::array<PointChange, 2> trial_rates, mobilized_rates;
};

/// Stick and slip at one point of a medium, over one substep. doc/theory.md has the equations.
struct FrictionPoint {
  explicit FrictionPoint(const GapShape &gap, unsigned int dimension);

  /// Starts a substep from the deformation @p F, with what a FrictionResponse there had. A gap that
  /// closes along @p approach makes no slip; for a zero vector, that is its normal.
  void begin(const Matrix3 &F, const Vector3 &approach, const Vector3 &direction, double bound);

  /// Empty where nothing presses, and nothing did at the start. Throws PropertyOutOfRange.
  std::optional<FrictionResponse> respond(const Material &medium, const FrictionModel &friction,
                                          const Matrix3 &F, double temperature,
                                          PointConditions conditions, double time_step,
                                          bool with_tangent) const;

  /// Follows a full step of Newton's method from the state of @p response.
  void predict(const FrictionResponse &response, const PointChange &step);

  GapShape shape;
  std::array<Vector3, 2> tangents;

  std::array<double, 2> start_place{}; ///< Of one face along the other, in multiples of #tangents.
  double start_gap = 0, start_bound = 0;
  Tangential start_mobilized;
  bool starts_loaded = false; ///< The present bound then stands for that at the start.

  /// What the last linear model gave for FrictionResponse::mobilized. The tangent is formed with
  /// it, so that a step which reverses the slip is followed by one that makes it stick.
  Tangential predicted;
};

} // namespace tertium
