#pragma once

#include <tertium/base/plugin.h>

namespace tertium {

/// The yield stress over the equivalent plastic strain and the temperature.
class YieldCurve {
public:
  void declare_parameters(dealii::ParameterHandler &prm);

  /// Throws ParameterError.
  void finish_parameters() const;

  /// Throws PropertyOutOfRange.
  double operator()(double strain, double temperature) const;

  double by_strain(double strain, double temperature) const;
  double by_temperature(double strain, double temperature) const;

  /// The plastic work of @p flow more strain.
  double work(double strain, double flow, double temperature) const;

  /// The plastic strain that takes a @p trial stress back to the curve, where each unit of it
  /// relieves the stress by @p stiffness.
  double flow(double trial, double stiffness, double strain, double temperature) const;

private:
  Expression formula;
};

} // namespace tertium
