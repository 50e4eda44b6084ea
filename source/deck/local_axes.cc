#include "deck/local_axes.h"

#include "material/rotation.h"

namespace tertium {
namespace {

constexpr double on_local_axis = 1e-10;

Vector3 part_across(const Vector3 &vector, const Vector3 &unit) {
  return vector - vector * unit * unit;
}

} // namespace

LocalAxes::LocalAxes(const DataLine &line, bool is_cylindrical) : is_cylindrical(is_cylindrical) {
  const Vector3 a = vector_of(line.point(0)), b = vector_of(line.point(3));
  if (is_cylindrical) {
    origin = a;
    axes[2] = (b - a) / (b - a).norm();

    // On the axis any radial direction will do. This is CalculiX's.
    unsigned int along = 0;
    while (along < 2 && !(std::abs(axes[2][along]) > on_local_axis))
      ++along;
    axes[0][(along + 1) % 3] = 1;
    axes[0][along] = -axes[2][(along + 1) % 3] / axes[2][along];
  } else {
    const Vector3 centre = vector_of(line.point(6));
    axes[0] = a - centre;
    axes[2] = cross_product_3d(axes[0], b - centre);
  }
  axes[1] = cross_product_3d(axes[2], axes[0]);
  if (!std::isnormal(axes[1].norm()))
    throw InputError(line.where, is_cylindrical
                                     ? "The two points on the axis must differ."
                                     : "The two points must not lie on one line with the origin.");
  for (unsigned int k = 0; k < 3; ++k)
    axes[k] /= axes[k].norm();
}

Matrix3 LocalAxes::at(const Coordinates &point) const {
  Matrix3 here = axes;
  if (const Vector3 radial = part_across(vector_of(point) - origin, axes[2]);
      is_cylindrical && radial.norm() > on_local_axis) {
    here[0] = radial / radial.norm();
    here[1] = cross_product_3d(here[2], here[0]);
  }
  return here;
}

void LocalAxes::turn(unsigned int axis, double degrees) {
  const Vector3 rotation = degrees * M_PI / 180 * axes[axis];
  for (unsigned int k = 0; k < 3; ++k)
    axes[k] += sweep_of(rotation, axes[k]);
}

} // namespace tertium
