#pragma once

#include <tertium/material/solid_law.h>

#include "material/kinematics.h"

#include <functional>

namespace tertium {

/// A strain tensor of the undeformed body, and the chain rule from it back to F.
class Strain {
public:
  enum Measure { small, green, logarithmic };

  Strain(const Matrix3 &F, Measure measure);

  /// What an even stretch by 1 + @p elongation makes of each normal strain.
  static double of_elongation(double elongation, Measure measure);

  /// The derivative by F of a function with this symmetric derivative by the strain.
  Matrix3 by_deformation(const Matrix3 &by_strain) const;

  /// Overwrites the stress and the tangent, from the @p stress that does work on this strain and
  /// its @p change with a change of that.
  void respond(const Matrix3 &stress, const std::function<Matrix3(const Matrix3 &)> &change,
               SolidResponse &response) const;

  Matrix3 tensor;

private:
  Matrix3 in_axes(const Matrix3 &matrix) const { return axes * matrix * transpose(axes); }
  Matrix3 from_axes(const Matrix3 &matrix) const { return transpose(axes) * matrix * axes; }

  /// The derivative by Green's strain, which is its own transpose, applied to a @p matrix.
  Matrix3 times_slope(const Matrix3 &matrix) const;

  const Matrix3 F;
  const Measure measure;

  // Of the logarithm: the principal values of Green's strain, with an axis in each row.
  Vector3 principal;
  Matrix3 axes, slopes;
};

} // namespace tertium
