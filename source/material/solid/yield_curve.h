#pragma once

#include <tertium/material/history_law.h>

#include "material/kinematics.h"

namespace tertium {

/// The yield stress over the equivalent plastic strain and the temperature, and how far the centre
/// of the yield surface moves.
class YieldCurve {
public:
  void declare_parameters(dealii::ParameterHandler &prm);
  void declare_back_stress(dealii::ParameterHandler &prm);

  /// Throws ParameterError.
  void finish_parameters() const;

  /// Throws PropertyOutOfRange.
  double operator()(double strain, double temperature) const;

  bool varies() const { return formula.depends_on("theta") || back.depends_on("theta"); }

  /// The growth of the back stress in @p flow more strain.
  double shift(double strain, double flow, double temperature) const;

  /// That of both stresses together.
  double by_strain(double strain, double temperature) const;
  double by_temperature(double strain, double temperature) const;

  /// The work of @p flow more strain against the yield stress, and against that and the shift.
  double dissipation(double strain, double flow, double temperature) const;
  double work(double strain, double flow, double temperature) const;

  /// The plastic strain that takes a @p trial stress back to the curve, where each unit of it
  /// relieves the stress by @p stiffness.
  double flow(double trial, double stiffness, double strain, double temperature) const;

private:
  Expression formula, back;
};

/// A radial return takes all @p flow to go in the last direction. The work that is lost by that
/// goes with the square of the angle by which the stress has turned, up to 60°.
StepError error_of_return(const Matrix3 &before, const Matrix3 &after, double stress, double flow,
                          double elastic_strain);

} // namespace tertium
