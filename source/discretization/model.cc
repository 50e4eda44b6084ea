#include "discretization/model.h"

#include <algorithm>
#include <sstream>

namespace tertium {

std::string point_text(const Point3 &point, unsigned int dimension) {
  std::ostringstream text;
  for (unsigned int i = 0; i < dimension; ++i)
    text << (i == 0 ? "(" : ", ") << point[i];
  return text.str() + ')';
}

std::pair<Point3, Point3> bounding_box(const Mesh &mesh) {
  Point3 low;
  Point3 high;
  for (unsigned int i = 0; i < 3; ++i) {
    const auto [first, last] = std::minmax_element(mesh.nodes.begin(), mesh.nodes.end(),
                                                   [i](auto &a, auto &b) { return a[i] < b[i]; });
    low[i] = (*first)[i];
    high[i] = (*last)[i];
  }
  return {low, high};
}

MediumModuli Domain::tuned_moduli(const MediumTuning &tuning) const {
  const auto lowered = [](double value, bool is_chosen, double drop) {
    return is_chosen ? value * std::pow(10, -drop) : value;
  };
  const auto [coupling, gradient, length] = moduli.regularization;
  return {lowered(moduli.stiffness, chose_stiffness, tuning.stiffness_drop),
          {lowered(coupling, chose_coupling, tuning.regularization_drop),
           lowered(gradient, chose_gradient, tuning.regularization_drop), length}};
}

double Load::at(const Point3 &point, double time) const {
  const double value = expression({point[0], point[1], point[2], time});
  if (std::isfinite(value))
    return value;
  std::ostringstream cause;
  cause << '\'' << key << "' is " << value << " at (x, y, z) = " << point_text(point, 3)
        << " and t = " << time << ". It must be a finite number wherever it applies.";
  throw InputError(where, cause.str());
}

double Load::ramped(const Point3 &point, double time, double shortfall, double unloaded) const {
  if (!expression)
    return 0;
  const double initial = shortfall == 0 ? unloaded : expression({point[0], point[1], point[2], 0});
  return at(point, time) - (std::isfinite(initial) ? shortfall * (initial - unloaded) : 0);
}

} // namespace tertium
