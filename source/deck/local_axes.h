#pragma once

#include "deck/card.h"
#include "material/kinematics.h"

namespace tertium {

inline Vector3 vector_of(const Coordinates &point) {
  return Vector3({point[0], point[1], point[2]});
}

/// The system of a *TRANSFORM or an *ORIENTATION.
class LocalAxes {
public:
  /// From the two points in a @p line. Throws InputError.
  LocalAxes(const DataLine &line, bool is_cylindrical);

  /// An axis in each row.
  Matrix3 at(const Coordinates &point) const;

  /// Turns a rectangular one about one of its axes.
  void turn(unsigned int axis, double degrees);

  bool is_cylindrical;

private:
  Vector3 origin;
  Matrix3 axes; // of a cylindrical one, those on its axis
};

} // namespace tertium
