#pragma once

#include <tertium/material/solid_law.h>

#include <optional>

namespace tertium {

/// A law with two elastic constants, which the user gives as any of the usual pairs.
class IsotropicLaw : public SolidLaw {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;
  bool has_moduli() const override { return bulk || shear || young || poisson || lame; }

protected:
  double K = 1;
  double mu = 1;

private:
  std::optional<double> bulk, shear, young, poisson, lame;
};

} // namespace tertium
