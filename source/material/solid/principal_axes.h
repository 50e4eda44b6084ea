#pragma once

#include <tertium/material/solid_law.h>

#include "material/kinematics.h"

namespace tertium {

/// An isotropic law along the principal axes.
struct PrincipalStress {
  /// From the derivatives of an energy by the deviatoric logarithmic strains, and by ln J.
  static PrincipalStress with_volumetric(const Vector3 &first, const Matrix3 &second, double mean,
                                         double bulk);

  Vector3 kirchhoff;
  Matrix3 moduli; ///< Its derivatives by the logarithmic stretches.
};

/// The norm of the deviator of the logarithmic stretches, which is found faster than their axes.
double distortion_of(const Matrix3 &F);

/// The principal stretches and axes of the elastic part F Fp⁻¹ of a deformation gradient.
class PrincipalAxes {
public:
  explicit PrincipalAxes(const Matrix3 &F, const Matrix3 &plastic_inverse = identity_matrix());

  /// The derivative by F of a function, from its derivatives by the logarithmic stretches.
  Matrix3 by_deformation(const Vector3 &by_strains) const;

  /// The tensor with these principal @p values, on the side of the intermediate shape.
  Matrix3 along_axes(const Vector3 &values) const;

  /// Overwrites the stress and the tangent.
  void respond(const PrincipalStress &stress, SolidResponse &response) const;

  double log_J = 0;
  Vector3 deviator; ///< Of the logarithmic stretches.

private:
  Vector3 stretches;
  Matrix3 intermediate, spatial, material; // an axis in each row
};

} // namespace tertium
