#pragma once

#include "material/kinematics.h"

namespace tertium {

/// How the area between the normals of a face changes across a gap, over the face's own.
struct Widening {
  double mean = 1; ///< The harmonic one.
  double end = 1;
  double turn = 0; ///< The gap times the face's curvature in the mesh.
};

/// Fits the curvature of a face to the normals of its neighbours.
class CurvatureFit {
public:
  /// The @p normal has length 1, and points into the gap.
  CurvatureFit(const Vector3 &centre, const Vector3 &normal) : centre(centre), normal(normal) {}

  void add(const Vector3 &other_centre, const Vector3 &other_normal);

  /// The gradient of the normal along the face. It is positive where that is convex.
  Matrix3 curvature() const;

  Widening across(double gap, bool is_axisymmetric) const;

private:
  Vector3 centre, normal;
  Matrix3 turns, spread;
};

} // namespace tertium
