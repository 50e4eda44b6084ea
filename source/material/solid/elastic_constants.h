#pragma once

#include "material/property.h"

namespace tertium {

/// The small-strain moduli of a law.
struct InitialModuli {
  double bulk = 0;
  double shear = 0;

  double young() const { return 9 * bulk * shear / (3 * bulk + shear); }
  double poisson() const { return (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear); }
};

/// Two elastic constants, which the user gives as any of the usual pairs. Left out, both are 1.
class ElasticConstants {
public:
  void declare_parameters(dealii::ParameterHandler &prm);

  /// Throws ParameterError.
  void finish_parameters();

  bool are_given() const { return shear || young; }
  bool vary() const { return is_variable; }

  /// Throws PropertyOutOfRange.
  InitialModuli operator()(double temperature) const {
    return is_variable ? evaluate(temperature) : fixed;
  }

private:
  InitialModuli evaluate(double temperature) const;

  Property bulk, shear, young, poisson, lame;
  InitialModuli fixed{1, 1};
  bool is_variable = false;
};

} // namespace tertium
