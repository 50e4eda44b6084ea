#pragma once

#include <tertium/material/solid_law.h>

#include "material/property.h"

namespace tertium {

/// What Tertium knows of its own laws: their tangents are symmetric, and they make no stress when
/// they are undeformed.
class BuiltInLaw {
public:
  virtual ~BuiltInLaw() = default;

  /// At F = I.
  virtual double bulk_modulus(double temperature) const = 0;

  /// Whether any elastic constant depends on the temperature.
  virtual bool varies() const = 0;
};

/// A built-in law with an energy. If its constants vary, dP/dθ is found by differences.
class HyperelasticLaw : public SolidLaw, public BuiltInLaw {
public:
  void respond(const dealii::Tensor<2, 3> &F, double temperature,
               SolidResponse &response) const final;

protected:
  /// Overwrites the stress and the tangent.
  virtual void respond_isothermally(const dealii::Tensor<2, 3> &F, double temperature,
                                    SolidResponse &response) const = 0;
};

} // namespace tertium
